/* The loop over runs. The plan's keys:
 *
 *     explore      the strategy: bounded, complete, random or replay
 *     races        `allow` makes racing accesses scheduling points, and not failures
 *     schedules    stop after so many runs
 *     work         stop once the lengths of the runs add up to this
 *     depth        the number of steps that the strategy chooses
 *     show         1: do not hide the program's output
 *
 * and those that each strategy's file lists. */
#include <assert.h>
#include <console.h>
#include <explore.h>
#include <page.h>
#include <plan.h>
#include <process.h>
#include <stack.h>
#include <string.h>

enum {
    DEPTH_DEFAULT = 2000,
    DEPTH_IF_ENDLESS = 200,
    PROGRESS_INTERVAL = 10000, /* in steps */
};

LASTING struct run run;
LASTING struct search search;

static LASTING void *between_runs[5]; /* for __builtin_setjmp */
static LASTING enum stop stopped_for;

void explore_reserve(void *table, size_t size)
{
    void **memory = table;

    if (*memory)
        return;
    if (!(*memory = page_alloc(size / PAGE_SIZE + 1)))
        syncore_panic("no memory for the explorer's tables");
    memset(*memory, 0, size);
}

bool next_number(const char **text, uint32_t *number)
{
    if (!*text || **text < '0' || **text > '9')
        return false;
    for (*number = 0; **text >= '0' && **text <= '9'; (*text)++)
        *number = 10 * *number + (**text - '0');
    *text += **text != '\0';
    return true;
}

static const char *truth(bool value)
{
    return value ? "true" : "false";
}

static void mark_search(bool complete)
{
    mark("search",
         "\"schedules\":%d,\"finished\":%d,\"complete\":%s,\"bound\":%d,\"exhausted\":%s,"
         "\"depth\":%d,\"too_deep\":%s,\"never_ends\":%s,\"forced\":%s,\"limit\":\"%s\","
         "\"work\":%llu",
         search.schedules, search.finished, truth(complete), search.bound_done,
         truth(search.exhausted), search.depth, truth(search.too_deep), truth(search.never_ends),
         truth(search.forced), search.limit ? search.limit : "", search.work);
}

/* All that a replay of the present run needs. */
static void mark_schedule(void)
{
    choice_mark_deviations();
    sites_mark();
    mark("schedule", "\"steps\":%d,\"preemptions\":%d,\"depth\":%d,\"can_end\":%s", run.steps,
         run.preemptions, run.steps > search.depth ? search.depth : 0,
         truth(search.can_end && run.length >= search.length_max));
}

void explore_failed(void)
{
    if (!run.active)
        return;
    mark_schedule();
    mark_search(false);
}

void run_stop(enum stop why)
{
    __asm__ volatile("cli" : : : "memory");
    stopped_for = why;
    __builtin_longjmp(between_runs, 1);
}

void run_stop_at_limit(const char *limit)
{
    search.limit = limit;
    run_stop(STOP_CUT);
}

/* The run starts from this thread, and may stop in any. */
static __attribute__((noinline)) enum stop run_once(struct job *job)
{
    if (__builtin_setjmp(between_runs) == 0) {
        search.schedules++;
        choice_begin_run();
        order_begin_run();
        actors_begin_run();
        footprints_begin_run();
        races_begin_run();
        freed_begin_run();
        sites_begin_run();
        watchdog_begin_run();
        run.active = true;
        int result = job_run(job);
        syncore_panic("cannot run %s: %s", job->arguments->text, error_text(result));
    }
    run.active = false;
    rewind_restore();
    return stopped_for;
}

static const struct strategy *find_strategy(const char *name)
{
    static const struct strategy *const all[] = {&bounded_search, &complete_search, &random_search,
                                                 &replay_strategy};

    for (size_t i = 0; i < ARRAY_SIZE(all); i++)
        if (strcmp(all[i]->name, name) == 0)
            return all[i];
    syncore_panic("there is no strategy called %s", name);
}

static void start_search(struct job *job)
{
    const char *races = plan_text(job, "races");
    uint64_t depth = plan_number(job, "depth", DEPTH_DEFAULT);

    search = (struct search){
        .strategy = find_strategy(plan_text(job, "explore")),
        .races_allowed = races && strcmp(races, "allow") == 0,
        .shows_output = plan_number(job, "show", 0),
        .depth = depth < DEPTH_MAX ? (int)depth : DEPTH_MAX,
        .length_max = LENGTH_MAX,
        .bound_done = -1,
    };
    run.job = job;
    sites_start(job);
    search.strategy->start(job);
}

/* Returns whether the search must start again. */
static bool learn_from_run(struct job *job, enum stop why)
{
    search.finished += why == STOP_FINISHED;
    search.never_ends |= why == STOP_CUT && !search.limit;
    search.can_end |= why == STOP_FINISHED && run.length < LENGTH_SHORT;
    if (why == STOP_RESTART || search.narrates)
        return why == STOP_RESTART;
    if (why == STOP_CUT && run.length >= LENGTH_MAX && (search.can_end || search.finished == 0)) {
        /* There is no use in following such a program so far again, */
        if (!plan_text(job, "depth"))
            search.depth = DEPTH_IF_ENDLESS;
        search.length_max = search.depth;
        search.can_be_long = search.can_end;
        return true;
    }
    if (search.can_end && !search.can_be_long && search.length_max < LENGTH_MAX) {
        /* unless it proves able to end, so that the long run may have been a livelock. */
        search.length_max = LENGTH_MAX;
        return true;
    }
    return false;
}

bool explore_job(struct job *job)
{
    uint64_t budget = plan_number(job, "schedules", INT32_MAX);
    uint64_t work_max = plan_number(job, "work", UINT64_MAX);
    int unreported = 0;
    bool more = true;

    if (!plan_text(job, "explore"))
        return false;
    if (cpu_count > 1 || !stack_reserve(ACTORS_MAX + 1))
        syncore_panic("the explorer needs one CPU, and memory for %d stacks", ACTORS_MAX);
    start_search(job);
    footprints_reserve();
    order_reserve();
    races_reserve();
    spin_reserve();
    rewind_save(job);
    while (more && (uint64_t)search.schedules < budget && search.work < work_max) {
        if (learn_from_run(job, run_once(job))) {
            search.bound_done = -1;
            search.strategy->start(job);
        } else {
            more = search.strategy->next_run();
        }
        search.work += run.length + 1;
        if ((unreported += run.length + 1) >= PROGRESS_INTERVAL) {
            mark_search(false);
            unreported = 0;
        }
    }
    mark_schedule();
    mark_search(!more);
    return true;
}
