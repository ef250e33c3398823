/* One given schedule, told step by step. The plan's keys:
 *
 *     choices        "step,actor,...": where to depart from the natural choice, counting from 0
 *     can_end        1: the search had seen this program end
 *     stop           list the options after so many steps, and stop
 *     choose_from    the same, at the first step from this one on that has several options */
#include <console.h>
#include <explore.h>
#include <plan.h>

static LASTING const char *choices;
static LASTING uint32_t next_step, next_actor, last_step, choose_from;

static void read_choice(void)
{
    if (!next_number(&choices, &next_step) || !next_number(&choices, &next_actor))
        next_step = UINT32_MAX;
}

static void start(const struct job *job)
{
    search.narrates = search.shows_output = true;
    search.can_end = plan_number(job, "can_end", 0);
    last_step = (uint32_t)plan_number(job, "stop", UINT32_MAX);
    choose_from = (uint32_t)plan_number(job, "choose_from", UINT32_MAX);
    choices = plan_text(job, "choices");
    read_choice();
}

static int choose(void)
{
    uint32_t step = run.steps;

    if (step == last_step || (step >= choose_from && run.option_count > 1)) {
        narrate_options();
        run_stop(STOP_REDUNDANT);
    }
    if (step != next_step)
        return 0;
    int index = choice_find((int)next_actor);
    if (index < 0) {
        mark("misfit", "\"step\":%d", run.steps + 1);
        run_stop(STOP_REDUNDANT);
    }
    read_choice();
    return index;
}

static bool next_run(void)
{
    return false;
}

const struct strategy replay_strategy = {
    .name = "replay", .start = start, .choose = choose, .next_run = next_run};

__attribute__((noipa)) void replay_step(int step)
{
    __asm__ volatile("" : : "m"(step));
}
