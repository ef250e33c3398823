/* What the host is told of a search: how far it has got, and what it could not take into account.
 * The plan's key `pace` asks for a `search` mark after each so much effort. */
#include <console.h>
#include <plan.h>
#include <process.h>
#include <report.h>
#include <search.h>
#include <stdio.h>
#include <string.h>
#include <summary.h>

enum {
    CAVEATS_SIZE = 4096,
    SITES = 64,
    PROGRESS_INTERVAL = 10000, /* in steps */
    EFFORT_UNIT = 1 << 23,     /* of the time-stamp counter: about a million instructions */
};

static LASTING struct {
    uint64_t began;
    int unreported, effort_interval, effort_told;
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
    summary =
        (__typeof__(summary)){.began = __builtin_ia32_rdtsc(),
                              .is_terse = plan_number(act->job, "terse", 0),
                              .effort_interval = (int)plan_number(act->job, "pace", INT32_MAX)};
}
ON(ACT_JOB, begin_job);

/* The emulator counts instructions there, so this does not depend on the host. */
static int effort(void)
{
    return (int)((__builtin_ia32_rdtsc() - summary.began) / EFFORT_UNIT);
}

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
    summary.effort_told = effort();
    mark("search",
         "\"schedules\":%d,\"finished\":%d,\"complete\":%s,\"bound\":%d,\"exhausted\":%s,"
         "\"depth\":%d,\"too_deep\":%s,\"never_ends\":%s,\"forced\":%s,\"limit\":\"%s\","
         "\"work\":%llu,\"states\":%d,\"cycles\":%s,\"threads\":%d,\"steps\":%d,"
         "\"busiest\":[%u,%d],\"rules\":%u,\"effort\":%d,\"caveats\":[%s]",
         coverage.schedules, coverage.finished, truth(coverage.is_complete), coverage.bound_done,
         truth(coverage.exhausted), steering.depth, truth(coverage.too_deep),
         truth(coverage.never_ends), truth(coverage.forced), coverage.limit ? coverage.limit : "",
         coverage.work, coverage.states, truth(coverage.has_cycles),
         run.actor_count > summary.threads ? run.actor_count - 1 : summary.threads, summary.steps,
         summary.sites[busiest].pc, summary.sites[busiest].steps, rules & RULES_OF_TOKENS,
         summary.effort_told, quoted_caveats());
}

/* The grader runs thousands of tiny searches, and each byte to the host is slow. */
static void mark_tersely(void)
{
    mark("search", "\"schedules\":%d,\"finished\":%d,\"never_ends\":%s,\"work\":%llu",
         coverage.schedules, coverage.finished, truth(coverage.never_ends), coverage.work);
}

static void mark_sources(void)
{
    int place = 0;

    for (const struct fact *fact = facts.all; fact < facts.end; fact++) {
        enum source_state state =
            fact->kind == FACT_SOURCE ? source_state((int)fact->first - 1) : NO_SOURCE;

        if (state == SOURCE_MATTERS || state == SOURCE_THROWN)
            mark("source", "\"number\":%d", 2 * place + (state == SOURCE_THROWN));
        place += fact->kind == FACT_SOURCE;
    }
}

/* A replay must not stop at a race on the way to another. */
void summary_mark_schedule(enum failure kind)
{
    unsigned kept = rules & RULES_OF_TOKENS;
    int end = run.steps < run.horizon ? run.steps : run.horizon;

    for (int step = run.base; run.base >= 0 && step < end; step++)
        if (!choices[step - run.base].is_natural)
            mark("deviation", "\"step\":%d,\"actor\":%d", step,
                 option_id(choices[step - run.base].option));
    uintptr_t pc;
    for (int i = 0, order; (pc = site_at(i, &order)); i++)
        mark("racy", "\"pc\":%u,\"order\":%d", pc, order);
    mark_sources();
    if (rule_holds(RULE_RACES_PASSED) && kind != FAILURE_RACE)
        kept |= RULE_RACES_ALLOWED;
    mark("schedule",
         "\"steps\":%d,\"preemptions\":%d,\"depth\":%d,\"rules\":%u,\"spurious\":%s,"
         "\"lasso\":[%d,%d,%d,%d],\"racy_pause\":%u,\"effort\":%d",
         run.steps, run.preemptions, run.steps > run.horizon ? run.horizon : 0, kept,
         truth(run.oddities & ODD_WAKE_UP), lasso.kind, lasso.start, lasso.length, lasso.victim,
         run.racy_pause, effort());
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
    if (summary.unreported >= PROGRESS_INTERVAL ||
        (summary.unreported % 32 == 0 && effort() - summary.effort_told >= summary.effort_interval))
        mark_search();
}
ON(ACT_STEP_ENDS, note_step);
ON(ACT_LENGTH, note_step);
ON(ACT_GOES_ON, note_step); /* a run may fail before any step has ended */

static void sum_up(const struct act *act)
{
    if (summary.is_terse && act->how == FAILURE_NONE) {
        mark_tersely();
    } else {
        summary_mark_schedule(act->how);
        mark_search();
    }
}
ON(ACT_OVER, sum_up);

static void tell_finding(const struct act *act)
{
    summary_mark_schedule(act->how);
    mark("finding", "\"kind\":\"%s\",\"schedules\":%d", failure_name(act->how), coverage.schedules);
}
ON(ACT_FOUND, tell_finding);
