/* The loop over runs. The plan's keys:
 *
 *     explore      the search: bounded, complete, states, random, shrink or replay
 *     races        `allow` makes racing accesses scheduling points, and not failures
 *     memory       `sc` or `x86`: no store waits in a buffer, or plain ones do too
 *     cpus         how many there seem to be, for a kernel program
 *     leaps        1: the clock may leap before it is read
 *     starvation   1: queues are served in order, and a thread that waits for ever is a failure
 *     rules        all of the above as one number, from a token
 *     schedules    stop after so many runs
 *     work         stop once the lengths of the runs add up to this
 *     depth        the number of steps that the search chooses
 *     show         1: do not hide the program's output
 *     timed        1: time matters from the first run on, so that none is spent in finding that out
 *     terse        1: a search that finds no failure says little more than how many runs it made
 *     go_on        1: a failure ends the job, and not the boot
 *     findings     1: a failure does not end the search; each new one is reported on the way
 *     without      rules that the search is not to add, to check a reduction
 *
 * and those that each search's file lists. */
#include <assert.h>
#include <backtrace.h>
#include <plan.h>
#include <process.h>
#include <sched.h>
#include <search.h>
#include <stack.h>
#include <string.h>
#include <timer.h>

enum { DEPTH_DEFAULT = 2000, DEPTH_IF_ENDLESS = 200, FINDINGS_MAX = 24 };

extern const struct search explore_searches_start[], explore_searches_end[]; /* kernel.ld */

LASTING struct coverage coverage;

static LASTING struct {
    const struct search *search;
    const struct job *job;
    uint64_t schedules_max, work_max;
    bool is_over;
    enum failure failure;

    bool wants_findings;
    uint32_t findings[FINDINGS_MAX];
    int finding_count;
} loop;

static void note_step(const struct act *act)
{
    (void)act;
    if (loop.search->step_done && run.base >= 0 && run.steps <= run.horizon)
        loop.search->step_done();
}
ON(ACT_STEP_ENDS, note_step);

/* A race can be let happen, and a check of memory turned off. Any other failure ends its run. */
static NORETURN void go_on(void)
{
    tell(ACT_GOES_ON, NULL, loop.failure);
    run_stop(STOP_FAILED);
}

/* Failures of one kind at one line are one finding, unless just one needs a spurious wake-up. A
 * hang has no line. */
static bool is_new_finding(enum failure kind)
{
    bool has_line = kind != FAILURE_DEADLOCK && kind != FAILURE_LIVELOCK;
    uint32_t finding = hash32(hash32(kind, run.oddities & ODD_WAKE_UP),
                              has_line ? run.failure_site ?: backtrace_site(current) : 0);

    for (int i = 0; i < loop.finding_count; i++)
        if (loop.findings[i] == finding)
            return false;
    if (loop.finding_count < FINDINGS_MAX)
        loop.findings[loop.finding_count++] = finding;
    return loop.finding_count < FINDINGS_MAX;
}

static void note_failure(const struct act *act)
{
    loop.failure = act->how;
    if (loop.search->failing)
        loop.search->failing(act->how);
    if (loop.wants_findings && !is_new_finding(act->how))
        go_on();
}
ON(ACT_FAILING, note_failure);

void search_ends_at_next_failure(void)
{
    loop.wants_findings = false;
}

void explore_failed(void)
{
    if (!run.active)
        return;
    if (loop.wants_findings) {
        tell(ACT_FOUND, NULL, loop.failure);
        go_on();
    }
    tell(ACT_OVER, NULL, loop.failure);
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
    coverage.limit = run.limit ?: coverage.limit;
    coverage.too_deep |= run.is_too_deep;
    coverage.forced |= run.was_forced;
    coverage.finished += why == STOP_FINISHED;
    coverage.never_ends |= why == STOP_CUT && !coverage.limit;
    coverage.work += run.length - run.base_length + 1;
    if (why != STOP_CUT || steering.rules_are_fixed || steering.length_max != LENGTH_MAX ||
        run.base < 0 || run.length - run.base_length < LENGTH_MAX)
        return why == STOP_RESTART;
    /* There is no use in following such a program so far again. */
    if (!plan_text(loop.job, "depth"))
        steering.depth = DEPTH_IF_ENDLESS;
    steering.length_max = steering.depth;
    return true;
}

static NORETURN void between_runs(enum stop why)
{
    if (loop.is_over)
        snapshot_resume(-1);
    loop.failure = FAILURE_NONE;
    if (learn_from_run(why)) {
        coverage.bound_done = steering.repeats = -1;
        loop.search->start(loop.job);
    } else {
        coverage.is_complete = !loop.search->next_run(why);
    }
    loop.is_over = coverage.is_complete || (uint64_t)coverage.schedules >= loop.schedules_max ||
                   coverage.work >= loop.work_max;
    if (loop.is_over)
        tell(ACT_OVER, NULL, FAILURE_NONE);
    coverage.schedules++;
    snapshot_resume(loop.is_over ? -1 : steering.repeats);
}

static const struct search *find_search(const char *name)
{
    for (const struct search *each = explore_searches_start; each < explore_searches_end; each++)
        if (strcmp(each->name, name) == 0)
            return each;
    syncore_panic("there is no search called %s", name);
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

    loop = (__typeof__(loop)){.search = find_search(plan_text(job, "explore")),
                              .job = job,
                              .wants_findings = plan_number(job, "findings", 0),
                              .schedules_max = plan_number(job, "schedules", INT32_MAX),
                              .work_max = plan_number(job, "work", UINT64_MAX)};
    steering = (struct steering){.choose = loop.search->choose,
                                 .between_runs = between_runs,
                                 .depth = depth < DEPTH_MAX ? (int)depth : DEPTH_MAX,
                                 .length_max = LENGTH_MAX,
                                 .repeats = -1,
                                 .shows_output = plan_number(job, "show", 0)};
    coverage = (struct coverage){.schedules = 1, .bound_done = -1};
    lasso = (struct lasso){0};
    rules = rules_for(job) | (plan_number(job, "reduce", 1) ? loop.search->reductions : 0);
    rules &= ~(unsigned)plan_number(job, "without", 0);
    if (!rule_holds(RULE_GATHERS))
        rules &= ~RULE_ALIKE;
    tell_job(job);
    loop.search->start(job);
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
    if (!loop.is_over)
        run_job(job);
    job->failure = loop.failure;
    set_slicing(true);
    return true;
}
