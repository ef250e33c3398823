/* One given schedule, told step by step. The plan's keys:
 *
 *     choices        "step,option,...": where to depart from the natural choice, counting from 0
 *     depth          the horizon, if the run went past it
 *     lasso          "kind,start,length,victim", if the failure is a cycle
 *     stop           list the options after so many steps, and stop
 *     choose_from    the same, at the first step from this one on that has several options */
#include <console.h>
#include <plan.h>
#include <search.h>

static LASTING const char *departures;
static LASTING uint32_t next_step, next_option, last_step, choose_from;

static void read_choice(void)
{
    if (!next_number(&departures, &next_step) || !next_number(&departures, &next_option))
        next_step = UINT32_MAX;
}

static void start(const struct job *job)
{
    const char *loop = plan_text(job, "lasso");
    uint32_t numbers[4] = {0};

    for (size_t i = 0; i < ARRAY_SIZE(numbers); i++)
        next_number(&loop, &numbers[i]);
    lasso = (struct lasso){numbers[0], (int)numbers[1], (int)numbers[2], (int)numbers[3]};
    steering.is_replay = steering.shows_output = steering.rules_are_fixed = true;
    steering.depth = (int)plan_number(job, "depth", INT32_MAX);
    if (rule_holds(RULE_WHOLE_STATES))
        steering.length_max = STATES_LENGTH_MAX;
    last_step = (uint32_t)plan_number(job, "stop", UINT32_MAX);
    choose_from = (uint32_t)plan_number(job, "choose_from", UINT32_MAX);
    departures = plan_text(job, "choices");
    read_choice();
}

static int choose(void)
{
    uint32_t step = run.steps;

    if (step == last_step || (step >= choose_from && option_count > 1)) {
        tell(ACT_OFFERS, NULL, 0);
        run_stop(STOP_REDUNDANT);
    }
    if (step != next_step)
        return 0;
    int index = option_find((int)next_option);
    if (index < 0) {
        mark("misfit", "\"step\":%d", run.steps + 1);
        run_stop(STOP_REDUNDANT);
    }
    read_choice();
    return index;
}

static bool next_run(enum stop why)
{
    (void)why;
    return false;
}

SEARCH(replay, .start = start, .choose = choose, .next_run = next_run);
