/* Schedules that steer towards a ring of waits, however many threads it needs.
 *
 * In such a deadlock every thread has got one thing, and waits for the next. The other searches
 * would need a preemption for each thread to get there. This one lets each thread go only so far,
 * and holds it until all the others have gone as far or are blocked. Then all go on by the same
 * measure, one unit at a time. The runs differ in three ways:
 *
 *   - the measure: the locks and permits that a thread has taken, or the steps that it has made;
 *   - how far the threads go before they are first held;
 *   - which goes first: the oldest, or the newest. */
#include <plan.h>
#include <search.h>
#include <string.h>

enum { TAKINGS_MAX = 6, STEPS_MAX = 18, LEAD = 16, RUNS = 2 * (TAKINGS_MAX + STEPS_MAX) };

static LASTING struct {
    int number; /* of the run */
    bool counts_steps, newest_first;
    int limit;
    int progress[ACTORS_MAX];
} ring;

static LASTING bool is_chosen;

static void prepare_run(int number)
{
    int distance = number / 2;

    memset(&ring, 0, sizeof ring);
    ring.number = number;
    ring.newest_first = number % 2;
    ring.counts_steps = distance >= TAKINGS_MAX;
    ring.limit = 1 + (ring.counts_steps ? distance - TAKINGS_MAX : distance);
}

static void begin_job(const struct act *act)
{
    is_chosen = strcmp(plan_text(act->job, "explore"), "rings") == 0;
}
ON(ACT_JOB, begin_job);

static bool counts_takings(void)
{
    return is_chosen;
}

static void note_taking(const struct act *act)
{
    if (run.base < 0)
        return;
    if (act->how == EVENT_CREATE) /* it must go on, or the others will never all be there */
        ring.progress[act->actor->index] = -LEAD;
    else if (!ring.counts_steps && (act->how == EVENT_ACQUIRE || act->how == EVENT_DOWN))
        ring.progress[act->actor->index]++;
}
ON(ACT_EVENT, note_taking, .is_wanted = counts_takings);

static int choose(void)
{
    int best = -1, slowest = 0;

    for (int i = 0; i < option_count; i++) {
        int actor = options[i].actor;

        if (options[i].move != MOVE_RUN || options[i].variant > 0)
            continue;
        if (ring.progress[actor] < ring.progress[options[slowest].actor])
            slowest = i;
        if (ring.progress[actor] < ring.limit &&
            (best < 0 || (actor > options[best].actor) == ring.newest_first))
            best = i;
    }
    /* A thread that yields would never get anywhere by itself. */
    if (options[0].move != MOVE_RUN || run.turn_yielded)
        best = 0;
    if (best < 0) {
        best = slowest;
        ring.limit = ring.progress[options[best].actor] + 1;
    }
    ring.progress[options[best].actor] += ring.counts_steps;
    return best;
}

static void start(const struct job *job)
{
    (void)job;
    prepare_run(0);
}

static bool next_run(enum stop why)
{
    (void)why;
    if (run.base < 0 || ring.number + 1 == RUNS)
        return false;
    prepare_run(ring.number + 1);
    steering.repeats = run.base;
    return true;
}

SEARCH(rings, .start = start, .choose = choose, .next_run = next_run);
