/* The loop over runs. The plan's keys:
 *
 *     explore      the strategy: bounded, complete, states, random, shrink or replay
 *     races        `allow` makes racing accesses scheduling points, and not failures
 *     memory       `sc` or `x86`: no store waits in a buffer, or plain ones do too
 *     cpus         how many there seem to be, for a kernel program
 *     leaps        1: the clock may leap before it is read
 *     starvation   1: queues are served in order, and a thread that waits for ever is a failure
 *     rules        all of the above as one number, from a token
 *     schedules    stop after so many runs
 *     work         stop once the lengths of the runs add up to this
 *     depth        the number of steps that the strategy chooses
 *     show         1: do not hide the program's output
 *     timed        1: time matters from the first run on, so that none is spent in finding that out
 *     terse        1: a search that finds no failure says little more than how many runs it made
 *     go_on        1: a failure ends the job, and not the boot
 *
 * and those that each strategy's file lists. */
#include <assert.h>
#include <detect.h>
#include <plan.h>
#include <process.h>
#include <sched.h>
#include <stack.h>
#include <string.h>
#include <timer.h>

enum { DEPTH_DEFAULT = 2000, DEPTH_IF_ENDLESS = 200 };

struct run run;
LASTING struct search search;

static LASTING struct {
    const struct job *job;
    uint64_t schedules_max, work_max;
    bool is_over, has_more;
    enum failure failure;
} loop;

bool next_number(const char **text, uint32_t *number)
{
    if (!*text || **text < '0' || **text > '9')
        return false;
    for (*number = 0; **text >= '0' && **text <= '9'; (*text)++)
        *number = 10 * *number + (**text - '0');
    *text += **text != '\0';
    return true;
}

void explore_failing(enum failure kind)
{
    if (!run.active)
        return;
    loop.failure = kind;
    if (search.strategy->failing)
        search.strategy->failing(kind);
    if (search.is_replay)
        narrate_failure();
    if (!rule_holds(RULE_FORMAT_1))
        actors_number_namesakes();
}

void explore_failed(void)
{
    if (!run.active)
        return;
    summary_mark_schedule();
    summary_mark_search(false);
    if (plan_number(loop.job, "go_on", 0)) {
        loop.is_over = true;
        run_stop(STOP_FAILED);
    }
}

static bool says(const struct job *job, const char *key, const char *value)
{
    return plan_text(job, key) && strcmp(plan_text(job, key), value) == 0;
}

/* Returns whether the search must start again. */
static bool learn_from_run(enum stop why)
{
    search.finished += why == STOP_FINISHED;
    search.never_ends |= why == STOP_CUT && !search.limit;
    search.work += run.length - run.base_length + 1;
    if (why != STOP_CUT || search.rules_are_fixed || search.length_max != LENGTH_MAX ||
        run.base < 0 || run.length - run.base_length < LENGTH_MAX)
        return why == STOP_RESTART;
    /* There is no use in following such a program so far again. */
    if (!plan_text(loop.job, "depth"))
        search.depth = DEPTH_IF_ENDLESS;
    search.length_max = search.depth;
    return true;
}

/* Runs on a stack of its own, since it ends by overwriting all the others. */
static NORETURN IN_REGISTERS void between_runs(enum stop why)
{
    if (loop.is_over)
        snapshot_resume(-1);
    loop.failure = FAILURE_NONE;
    if (learn_from_run(why)) {
        search.bound_done = search.repeats = -1;
        search.strategy->start(loop.job);
    } else {
        loop.has_more = search.strategy->next_run(why);
    }
    loop.is_over = !loop.has_more || (uint64_t)search.schedules >= loop.schedules_max ||
                   search.work >= loop.work_max;
    if (loop.is_over && says(loop.job, "terse", "1")) {
        summary_mark_tersely();
    } else if (loop.is_over) {
        summary_mark_schedule();
        summary_mark_search(!loop.has_more);
    }
    search.schedules++;
    snapshot_resume(loop.is_over ? -1 : search.repeats);
}

void run_stop(enum stop why)
{
    static LASTING uint32_t stack[8192];

    __asm__ volatile("cli" : : : "memory");
    interrupts_hold(OFF_FOR_CORE_LOCK);
    explore_port.next = NULL;
    __asm__ volatile("movl %0, %%esp; call *%1"
                     :
                     : "r"(stack + ARRAY_SIZE(stack)), "r"(between_runs), "a"(why)
                     : "memory");
    __builtin_unreachable();
}

void run_stop_at_limit(const char *limit)
{
    search.limit = limit;
    run_stop(STOP_CUT);
}

void search_add_rule(enum rule rule)
{
    search.rules |= rule;
    if (!search.rules_are_fixed)
        run_stop(STOP_RESTART);
}

static const struct strategy *find_strategy(const char *name)
{
    static const struct strategy *const all[] = {&bounded_search,  &complete_search,
                                                 &states_search,   &random_search,
                                                 &shrink_strategy, &replay_strategy};

    for (size_t i = 0; i < ARRAY_SIZE(all); i++)
        if (strcmp(all[i]->name, name) == 0)
            return all[i];
    syncore_panic("there is no strategy called %s", name);
}

static unsigned rules_for(const struct job *job)
{
    unsigned cpus = job->program ? (unsigned)plan_number(job, "cpus", 1) : 1;

    return (unsigned)plan_number(
        job, "rules",
        RULE_RACES_ALLOWED * says(job, "races", "allow") |
            RULE_NO_BUFFERS * says(job, "memory", "sc") |
            RULE_BUFFER_PLAIN * says(job, "memory", "x86") |
            RULE_IN_ORDER * says(job, "starvation", "1") | RULE_TIMED * says(job, "timed", "1") |
            RULE_LEAPS * says(job, "leaps", "1") | (cpus - 1) % 8 << RULE_OTHER_CPUS_SHIFT);
}

static void start_search(struct job *job)
{
    uint64_t depth = plan_number(job, "depth", DEPTH_DEFAULT);

    search = (struct search){
        .strategy = find_strategy(plan_text(job, "explore")),
        .rules = rules_for(job),
        .shows_output = plan_number(job, "show", 0),
        .depth = depth < DEPTH_MAX ? (int)depth : DEPTH_MAX,
        .length_max = LENGTH_MAX,
        .repeats = -1,
        .schedules = 1,
        .bound_done = -1,
    };
    loop = (__typeof__(loop)){.job = job,
                              .schedules_max = plan_number(job, "schedules", INT32_MAX),
                              .work_max = plan_number(job, "work", UINT64_MAX),
                              .has_more = true};
    if ((search.strategy == &complete_search || search.strategy == &states_search) &&
        plan_number(job, "reduce", 1))
        search.rules |= RULE_EARLY_RELEASE;
    summary_start();
    choice_start();
    sites_start(job);
    search.strategy->start(job);
}

/* No interrupt comes during a search, so that a run is the same every time. */
static void set_slicing(bool slicing)
{
    core_lock(&sched_lock);
    timer_set_slicing(slicing);
    core_unlock(&sched_lock);
}

bool explore_job(struct job *job)
{
    if (!plan_text(job, "explore"))
        return false;
    if (cpu_count > 1 || !stack_reserve(ACTORS_MAX + 1))
        syncore_panic("the explorer needs one CPU, and memory for %d stacks", ACTORS_MAX);
    set_slicing(false);
    memory_start();
    start_search(job);
    interrupts_hold(OFF_FOR_INTR_SAVE);
    stack_reset_pool();
    snapshot_start(job);
    interrupts_release(OFF_FOR_INTR_SAVE);
    if (!loop.is_over) {
        run.job = job;
        run.now = SECOND;
        run.base = -1;
        run.horizon = INT32_MAX;
        actors_begin_run();
        run.active = true;
        int result = job_run(job);
        syncore_panic("cannot run %s: %s", job->arguments->text, error_text(result));
    }
    job->failure = loop.failure;
    set_slicing(true);
    return true;
}
