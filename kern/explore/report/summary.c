/* What the host is told of a search: how far it has got, and what it could not take into account.
 */
#include <console.h>
#include <plan.h>
#include <process.h>
#include <report.h>
#include <search.h>
#include <stdio.h>
#include <string.h>

enum {
    CAVEATS_SIZE = 4096,
    SITES = 64,
    PROGRESS_INTERVAL = 10000, /* in steps */
};

static LASTING struct {
    int unreported;
    bool is_terse;
    int threads, steps; /* the most that any run has had */

    /* How many steps of the longest run began at each line, as far as the table goes. */
    struct {
        uintptr_t pc;
        int steps;
    } sites[SITES];
} summary;

static void begin_job(const struct act *act)
{
    summary = (__typeof__(summary)){.is_terse = plan_number(act->job, "terse", 0)};
}
ON(ACT_JOB, begin_job);

/* The inside of a JSON list. */
static const char *quoted_caveats(void)
{
    static LASTING char list[CAVEATS_SIZE];
    char quoted[256];
    size_t length = 0;

    list[0] = '\0';
    for (int i = 0; caveat_at(i) && length + sizeof quoted + 4 < sizeof list; i++)
        length += snprintf(list + length, sizeof list - length, "%s\"%s\"", i > 0 ? "," : "",
                           mark_quote(quoted, sizeof quoted, caveat_at(i)));
    return list;
}

static const char *truth(bool value)
{
    return value ? "true" : "false";
}

static void mark_search(void)
{
    int busiest = 0;

    for (int i = 0; i < SITES; i++)
        busiest = summary.sites[i].steps > summary.sites[busiest].steps ? i : busiest;
    summary.unreported = 0;
    mark("search",
         "\"schedules\":%d,\"finished\":%d,\"complete\":%s,\"bound\":%d,\"exhausted\":%s,"
         "\"depth\":%d,\"too_deep\":%s,\"never_ends\":%s,\"forced\":%s,\"limit\":\"%s\","
         "\"work\":%llu,\"states\":%d,\"cycles\":%s,\"threads\":%d,\"steps\":%d,"
         "\"busiest\":[%u,%d],\"rules\":%u,\"caveats\":[%s]",
         coverage.schedules, coverage.finished, truth(coverage.is_complete), coverage.bound_done,
         truth(coverage.exhausted), steering.depth, truth(coverage.too_deep),
         truth(coverage.never_ends), truth(coverage.forced), coverage.limit ? coverage.limit : "",
         coverage.work, coverage.states, truth(coverage.has_cycles),
         run.actor_count > summary.threads ? run.actor_count - 1 : summary.threads, summary.steps,
         summary.sites[busiest].pc, summary.sites[busiest].steps, rules & RULES_OF_TOKENS,
         quoted_caveats());
}

/* The grader runs thousands of tiny searches, and each byte to the host is slow. */
static void mark_tersely(void)
{
    mark("search", "\"schedules\":%d,\"finished\":%d,\"never_ends\":%s,\"work\":%llu",
         coverage.schedules, coverage.finished, truth(coverage.never_ends), coverage.work);
}

/* All that a replay of the present run needs. */
static void mark_schedule(void)
{
    int end = run.steps < run.horizon ? run.steps : run.horizon;

    for (int step = run.base; run.base >= 0 && step < end; step++)
        if (!choices[step - run.base].is_natural)
            mark("deviation", "\"step\":%d,\"actor\":%d", step,
                 option_id(choices[step - run.base].option));
    uintptr_t pc;
    for (int i = 0, order; (pc = site_at(i, &order)); i++)
        mark("racy", "\"pc\":%u,\"order\":%d", pc, order);
    mark("schedule",
         "\"steps\":%d,\"preemptions\":%d,\"depth\":%d,\"rules\":%u,\"spurious\":%s,"
         "\"lasso\":[%d,%d,%d,%d]",
         run.steps, run.preemptions, run.steps > run.horizon ? run.horizon : 0,
         rules & RULES_OF_TOKENS, truth(run.oddities & ODD_WAKE_UP), lasso.kind, lasso.start,
         lasso.length, lasso.victim);
}

static void note_step(const struct act *act)
{
    static LASTING int length;

    (void)act;
    if (run.actor_count - 1 > summary.threads)
        summary.threads = run.actor_count - 1;
    if (run.steps > summary.steps) {
        __typeof__(*summary.sites) *site = &summary.sites[hash32(0, run.step.site) % SITES];

        summary.steps = run.steps;
        site->pc = site->pc ? site->pc : run.step.site;
        site->steps += site->pc && site->pc == run.step.site;
    }
    summary.unreported +=
        run.length > length && run.length - length < 100 ? run.length - length : 1;
    length = run.length;
    if (summary.unreported >= PROGRESS_INTERVAL)
        mark_search();
}
ON(ACT_STEP_ENDS, note_step);
ON(ACT_LENGTH, note_step);

static void sum_up(const struct act *act)
{
    if (summary.is_terse && act->how == FAILURE_NONE) {
        mark_tersely();
    } else {
        mark_schedule();
        mark_search();
    }
}
ON(ACT_OVER, sum_up);
