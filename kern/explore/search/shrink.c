/* Makes a failing schedule simpler. It takes the keys of a replay, and ends with the failure. The
 * key `patience` says for how many steps in all it may try.
 *
 * It leaves out the steps of some threads, and then some stretches of steps: first many at a time,
 * and then fewer. What is left is followed as far as it fits, and after that the natural choice. If
 * that fails in the same way, and sooner or with fewer switches, it is the schedule from then on.
 */
#include <backtrace.h>
#include <plan.h>
#include <search.h>

enum { SWITCH_WEIGHT = 4, WORK_MAX = 200000 };

extern const struct search replay_search;

static LASTING struct {
    enum { LEARNING, WITHOUT_ACTORS, WITHOUT_STRETCHES, REPORTING } stage;
    struct option *best;
    int length, score, counts[2]; /* of its actors, and of its stretches by one lane */
    enum failure kind;
    uintptr_t site;
    uint64_t work_max;

    int first, size; /* those left out of this run */
    int next, stretch;
    bool has_improved; /* in this round of the two stages */
} shrink;

static void start(const struct job *job)
{
    replay_search.start(job);
    steering.is_replay = steering.shows_output = false;
    steering.depth = STATES_DEPTH_MAX;
    explore_reserve(&shrink.best, (STATES_DEPTH_MAX + 1) * sizeof *shrink.best);
    shrink.stage = LEARNING;
    shrink.work_max = plan_number(job, "patience", WORK_MAX);
}

static int choose(void)
{
    if (shrink.stage == LEARNING)
        return replay_search.choose();
    if (run.steps - run.base > shrink.length)
        run_stop(STOP_REDUNDANT);
    for (; shrink.next < shrink.length; shrink.next++) {
        struct option option = shrink.best[shrink.next];

        shrink.stretch +=
            shrink.next > 0 && lane_of(option) != lane_of(shrink.best[shrink.next - 1]);
        int item = shrink.stage == WITHOUT_ACTORS ? option.actor : shrink.stretch;
        int index = item >= shrink.first && item < shrink.first + shrink.size
                        ? -1
                        : option_find(option_id(option));

        if (index >= 0 && options[index].move == option.move) {
            shrink.next++;
            return index;
        }
    }
    return 0;
}

static void failing(enum failure kind)
{
    int length = run.steps - run.base, stretches = 1;
    uintptr_t site = current->state == THREAD_RUNNING ? backtrace_site(current) : 0;

    if (shrink.stage == REPORTING || run.base < 0)
        return;
    for (int i = 1; i < length; i++)
        stretches += lane_of(choices[i].option) != lane_of(choices[i - 1].option);
    int score = length + SWITCH_WEIGHT * (stretches + run.preemptions);

    if (shrink.stage == LEARNING ||
        (kind == shrink.kind && site == shrink.site && score < shrink.score)) {
        for (int i = 0; i < length; i++)
            shrink.best[i] = choices[i].option;
        shrink.length = length;
        shrink.score = score;
        shrink.counts[0] = run.actor_count;
        shrink.counts[1] = stretches;
        shrink.kind = kind;
        shrink.site = site;
        shrink.has_improved = true;
        shrink.first -= shrink.stage == WITHOUT_STRETCHES ? shrink.size : 0; /* others move up */
    }
    run_stop(STOP_FAILED);
}

static void begin_stage(int stage)
{
    shrink.stage = stage;
    shrink.has_improved &= stage != WITHOUT_ACTORS;
    shrink.first = 0;
    shrink.size = stage == REPORTING ? 0 : (shrink.counts[stage - WITHOUT_ACTORS] + 1) / 2;
}

static bool next_run(enum stop why)
{
    if (shrink.stage == REPORTING || (shrink.stage == LEARNING && why != STOP_FAILED))
        return false;
    sites_settle();
    if (coverage.work > shrink.work_max) {
        begin_stage(REPORTING);
    } else if (shrink.stage == LEARNING) {
        begin_stage(WITHOUT_ACTORS);
    } else if ((shrink.first += shrink.size) >= shrink.counts[shrink.stage - WITHOUT_ACTORS]) {
        shrink.first = 0;
        if ((shrink.size /= 2) == 0)
            begin_stage(shrink.stage == WITHOUT_ACTORS ? WITHOUT_STRETCHES
                        : shrink.has_improved          ? WITHOUT_ACTORS
                                                       : REPORTING);
    }
    shrink.next = shrink.stretch = 0;
    steering.repeats = run.base;
    return true;
}

SEARCH(shrink, .start = start, .choose = choose, .failing = failing, .next_run = next_run);
