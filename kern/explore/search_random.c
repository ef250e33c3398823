/* Seeded sampling, for programs too large to search: probabilistic concurrency testing (PCT).
 *
 * Each run gives the actors random priorities and always runs the highest. At a few random steps
 * the running actor drops to the bottom. With n actors and k steps, a run finds a bug that needs d
 * events in a certain order with a probability of at least 1 / (n * k^(d-1)).
 * The plan's key `seed` selects the series of runs. */
#include <explore.h>
#include <plan.h>

enum { DROPS_MAX = 4, SPURIOUS_ODDS = 64, SHORTEST_HORIZON = 16 };

static LASTING struct {
    uint32_t seed, count;
    int steps_seen; /* our estimate of k */
    int ranked, lowest;
    int priorities[ACTORS_MAX];
    int drops[DROPS_MAX], drop_count;
} sample;

static uint32_t random_below(uint32_t limit)
{
    return hash32(hash32(hash32(sample.seed, ++sample.count), 1), 2) % limit;
}

static bool next_run(void)
{
    int steps = run.steps < search.depth ? run.steps : search.depth;

    sample.steps_seen = steps > sample.steps_seen ? steps : sample.steps_seen;
    /* Half the runs put their drops early, where a long program's simplest failures are. */
    int horizon = random_below(2) ? sample.steps_seen : SHORTEST_HORIZON << random_below(5);
    horizon = horizon < sample.steps_seen ? horizon : sample.steps_seen;
    sample.ranked = sample.lowest = 0;
    sample.drop_count = (int)random_below(DROPS_MAX + 1);
    for (int i = 0; i < sample.drop_count; i++)
        sample.drops[i] = (int)random_below(horizon + 1);
    return true;
}

static void start(const struct job *job)
{
    sample.seed = hash32(0, (uint32_t)plan_number(job, "seed", 1)) + search.schedules;
    sample.count = sample.steps_seen = sample.ranked = sample.lowest = sample.drop_count = 0;
}

static int choose(void)
{
    bool drops = run.last_yielded;
    int best = 0;

    for (; sample.ranked < run.actor_count; sample.ranked++)
        sample.priorities[sample.ranked] = 1 + (int)random_below(INT32_MAX);
    for (int i = 0; i < sample.drop_count; i++)
        drops |= sample.drops[i] == run.steps;
    if (drops && run.last)
        sample.priorities[run.last->index] = --sample.lowest;
    for (int i = 1; i < run.option_count; i++) {
        if (run.options[i].move == MOVE_SPURIOUS) {
            if (random_below(SPURIOUS_ODDS) == 0)
                return i;
        } else if (sample.priorities[run.options[i].actor] >
                   sample.priorities[run.options[best].actor]) {
            best = i;
        }
    }
    return best;
}

const struct strategy random_search = {
    .name = "random", .start = start, .choose = choose, .next_run = next_run};
