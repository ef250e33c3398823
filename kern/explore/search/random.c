/* Seeded sampling, for programs too large to search: probabilistic concurrency testing (PCT).
 *
 * Each run gives the lanes random priorities and always runs the highest. At a few random steps the
 * running thread drops to the bottom. With n threads and k steps, a run finds a bug that needs d
 * events in a certain order with a probability of at least 1 / (n * k^(d-1)).
 *
 * Some runs try one of two things more, for the bugs of many threads at which that is hopeless:
 *
 *   - Every thread drops when it comes to one line. A ring of any length deadlocks if that is where
 *     each asks for its second lock, so the lines of a cycle in the lock order are tried first.
 *   - After a drop, a thread rises. Threads that have been to the same lines count as one in that
 *     draw, so one that differs from a hundred others goes next as often as all of them together.
 *
 * The plan's keys:
 *
 *     seed      selects the series of runs
 *     switch    N: no priorities. One step in N is drawn evenly, and the rest are natural */
#include <plan.h>
#include <search.h>

enum {
    DROPS_MAX = 4,
    SPURIOUS_ODDS = 64,
    VARIANT_ODDS = 4,
    SHORTEST_HORIZON = 16,
    SUSPECTS_MAX = 8,
};

static LASTING struct {
    uint32_t seed, count, switch_odds;
    int steps_seen;             /* our estimate of k */
    uint32_t lines[ACTORS_MAX]; /* that each actor has been to, as a bit for each hash */
    uintptr_t suspects[SUSPECTS_MAX];
    int suspect_count;
    uintptr_t any_line; /* of the last run */

    int ranked, lowest, highest;
    int priorities[2 * ACTORS_MAX];
    int drops[DROPS_MAX], drop_count;
    uintptr_t dropping_line;
    bool raises;
} sample;

static uint32_t random_below(uint32_t limit)
{
    return hash32(hash32(hash32(sample.seed, ++sample.count), 1), 2) % limit;
}

void explore_suspect(uintptr_t site)
{
    for (int i = 0; i < sample.suspect_count; i++)
        if (sample.suspects[i] == site)
            return;
    if (sample.suspect_count < SUSPECTS_MAX)
        sample.suspects[sample.suspect_count++] = site;
}

static bool next_run(enum stop why)
{
    int steps = (run.steps < run.horizon ? run.steps : run.horizon) - run.base;

    (void)why;
    if (run.base < 0) /* there is only one run */
        return false;
    sample.steps_seen = steps > sample.steps_seen ? steps : sample.steps_seen;
    /* Half the runs put their drops early, where a long program's simplest failures are. */
    int horizon = random_below(2) ? sample.steps_seen : SHORTEST_HORIZON << random_below(5);
    horizon = horizon < sample.steps_seen ? horizon : sample.steps_seen;
    sample.ranked = sample.lowest = sample.highest = 0;
    sample.drop_count = (int)random_below(DROPS_MAX + 1);
    for (int i = 0; i < sample.drop_count; i++)
        sample.drops[i] = (int)random_below(horizon + 1);
    sample.raises = random_below(2);
    sample.dropping_line = random_below(3) ? 0
                           : sample.suspect_count && random_below(2)
                               ? sample.suspects[random_below(sample.suspect_count)]
                               : sample.any_line;
    steering.repeats = run.base;
    return true;
}

static void start(const struct job *job)
{
    sample.seed = hash32(0, (uint32_t)plan_number(job, "seed", 1)) + coverage.schedules;
    sample.switch_odds = (uint32_t)plan_number(job, "switch", 0);
    sample.count = sample.steps_seen = sample.suspect_count = 0;
    sample.ranked = sample.lowest = sample.highest = sample.drop_count = 0;
    sample.any_line = sample.dropping_line = 0;
    for (int i = 0; i < ACTORS_MAX; i++)
        sample.lines[i] = 0;
}

static void raise_one(void)
{
    uint32_t salt = random_below(UINT32_MAX), best = 0;
    int lane = -1, equals = 0;

    for (int i = 0; i < option_count; i++) {
        uint32_t lot = hash32(hash32(salt, sample.lines[options[i].actor]), 1);

        if (options[i].actor == run.turn->index || options[i].move != MOVE_RUN || lot < best)
            continue;
        equals = lot == best ? equals + 1 : 1;
        best = lot;
        lane = random_below(equals) == 0 ? lane_of(options[i]) : lane;
    }
    if (lane >= 0)
        sample.priorities[lane] = INT32_MAX / 2 + ++sample.highest;
}

static void change_priorities(int step)
{
    const struct actor *last = run.step.actor;
    bool is_drawn = last->site && last->site == sample.dropping_line;

    sample.lines[last->index] |= 1U << hash32(0, last->site) % 32;
    if (last->site && random_below(step + 1) == 0)
        sample.any_line = last->site;
    for (int i = 0; i < sample.drop_count; i++)
        is_drawn |= sample.drops[i] == step;
    if (is_drawn || run.turn_yielded)
        sample.priorities[2 * run.turn->index] = --sample.lowest;
    if (is_drawn && sample.raises)
        raise_one();
}

static int choose(void)
{
    int best = 0;

    if (sample.switch_odds)
        return random_below(sample.switch_odds) ? 0 : (int)random_below(option_count);
    for (; sample.ranked < 2 * run.actor_count; sample.ranked++)
        sample.priorities[sample.ranked] = 1 + (int)random_below(INT32_MAX / 2);
    if (run.turn)
        change_priorities(run.steps - run.base);
    for (int i = 1; i < option_count; i++) {
        if (options[i].move == MOVE_SPURIOUS) {
            if (random_below(SPURIOUS_ODDS) == 0)
                return i;
        } else if (options[i].variant > 0) {
            if (options[i].actor == options[best].actor && random_below(VARIANT_ODDS) == 0)
                best = i;
        } else if (sample.priorities[lane_of(options[i])] >
                   sample.priorities[lane_of(options[best])]) {
            best = i;
        }
    }
    if (options[best].move == MOVE_RUN && gate_is_at_choice(run.actors[options[best].actor])) {
        int first = best - options[best].variant, ways = 1;

        while (first + ways < option_count && options[first + ways].variant == ways)
            ways++;
        return first + (int)random_below(ways);
    }
    return best;
}

SEARCH(random, .start = start, .choose = choose, .next_run = next_run);
