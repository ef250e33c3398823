/* What the host is told of a search: how far it has got, and what it could not take into account.
 */
#include <console.h>
#include <detect.h>
#include <process.h>
#include <report.h>
#include <stdio.h>
#include <string.h>

enum {
    CAVEATS_SIZE = 4096,
    CAVEAT_SIZE = 256,
    SITES = 64,
    PROGRESS_INTERVAL = 10000, /* in steps */
};

static LASTING struct {
    int unreported, states;
    int threads, steps; /* the most that any run has had */
    size_t caveats_length;
    char caveats[CAVEATS_SIZE]; /* the inside of a JSON list */

    /* How many steps of the longest run began at each line, as far as the table goes. */
    struct {
        uintptr_t pc;
        int steps;
    } sites[SITES];
} summary;

void summary_start(void)
{
    summary.unreported = summary.states = summary.threads = summary.steps = 0;
    summary.caveats[summary.caveats_length = 0] = '\0';
    memset(summary.sites, 0, sizeof summary.sites);
}

void summary_add_caveat(const char *sentence)
{
    char quoted[CAVEAT_SIZE];

    mark_quote(quoted, sizeof quoted, sentence);
    if (!strstr(summary.caveats, quoted) && summary.caveats_length + CAVEAT_SIZE + 4 < CAVEATS_SIZE)
        summary.caveats_length +=
            snprintf(summary.caveats + summary.caveats_length, CAVEAT_SIZE + 4, "%s\"%s\"",
                     summary.caveats_length ? "," : "", quoted);
}

void summary_note_states(int count)
{
    summary.states = count;
}

void summary_note_step(void)
{
    static LASTING int length;

    if (run.thread_count > summary.threads)
        summary.threads = run.thread_count;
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
        summary_mark_search(false);
}

static const char *truth(bool value)
{
    return value ? "true" : "false";
}

void summary_mark_search(bool complete)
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
         search.schedules, search.finished, truth(complete), search.bound_done,
         truth(search.exhausted), search.depth, truth(search.too_deep), truth(search.never_ends),
         truth(search.forced), search.limit ? search.limit : "", search.work, summary.states,
         truth(search.has_cycles),
         run.thread_count > summary.threads ? run.thread_count : summary.threads, summary.steps,
         summary.sites[busiest].pc, summary.sites[busiest].steps, search.rules, summary.caveats);
}

/* The grader runs thousands of tiny searches, and each byte to the host is slow. */
void summary_mark_tersely(void)
{
    mark("search", "\"schedules\":%d,\"finished\":%d,\"never_ends\":%s,\"work\":%llu",
         search.schedules, search.finished, truth(search.never_ends), search.work);
}

/* All that a replay of the present run needs. */
void summary_mark_schedule(void)
{
    int end = run.steps < run.horizon ? run.steps : run.horizon;

    for (int step = run.base; run.base >= 0 && step < end; step++)
        if (!choices[step - run.base].is_natural)
            mark("deviation", "\"step\":%d,\"actor\":%d", step,
                 option_id(choices[step - run.base].option));
    sites_mark();
    mark("schedule",
         "\"steps\":%d,\"preemptions\":%d,\"depth\":%d,\"rules\":%u,\"spurious\":%s,"
         "\"lasso\":[%d,%d,%d,%d]",
         run.steps, run.preemptions, run.steps > run.horizon ? run.horizon : 0, search.rules,
         truth(run.woke_spuriously), search.lasso.kind, search.lasso.start, search.lasso.length,
         search.lasso.victim);
}
