/* Every schedule with no preemption, then with one, and so on, so that the first failure found is a
 * simple one. The plan's keys:
 *
 *     bound          the most preemptions to try
 *     first_bound    where to start, if not at 0
 *     reduce         0 turns the reduction off, to check it
 *
 * The reduction: a run stops when it reaches a state that an earlier run reached with at least as
 * many preemptions left, and with the same thread running. All that could follow has been tried
 * from there. Sleep sets and backtracking sets (complete.c) would be wrong here: the order
 * that they keep may cost more preemptions than the one that they drop. */
#include <path.h>
#include <plan.h>

enum { CACHE_SIZE = 1 << 18, CACHE_WAYS = 4 };

/* When it is full it forgets states, which costs time but no coverage. */
static LASTING struct known_state {
    uint64_t hash;
    uint32_t generation;
    int preemptions;
} * cache;

static LASTING uint32_t generation;
static LASTING int bound, last_bound;
static LASTING bool reduces, bound_was_felt;

static void begin_pass(const struct job *job)
{
    path_start(job);
    generation++;
    bound_was_felt = false;
}

static void start(const struct job *job)
{
    explore_reserve(&cache, CACHE_SIZE * sizeof *cache);
    last_bound = (int)plan_number(job, "bound", 2);
    reduces = plan_number(job, "reduce", 1);
    bound = (int)plan_number(job, "first_bound", 0);
    state_keep_history();
    begin_pass(job);
}

/* Remembers the present state, and says whether it is covered already. */
static bool is_covered(void)
{
    uint64_t hash = state_key(BY_HISTORY);
    struct known_state *ways = &cache[ROUND_DOWN((hash >> 32) % CACHE_SIZE, CACHE_WAYS)];
    struct known_state *slot = &ways[run.steps % CACHE_WAYS];

    for (struct known_state *way = ways; way < ways + CACHE_WAYS; way++) {
        if (way->generation != generation || way->hash == hash) {
            slot = way;
            break;
        }
    }
    if (slot->generation == generation && slot->hash == hash &&
        slot->preemptions <= run.preemptions)
        return true;
    *slot = (struct known_state){hash, generation, run.preemptions};
    return false;
}

/* To leave a thread whose step has shown nothing is to have left it one step sooner. */
static bool must_go_on(void)
{
    return reduces && run.turn && !run.step.is_visible && !run.turn_yielded &&
           options[0].actor == run.turn->index && options[0].move == MOVE_RUN;
}

static int choose(void)
{
    int index = path_repeat();

    if (index >= 0)
        return index;
    struct node *node = path_extend();

    if (reduces && !path_is_common(node) && is_covered())
        run_stop(STOP_REDUNDANT);
    for (int i = 0; i < node->count; i++) {
        if (options[i].actor != options[0].actor && must_go_on())
            continue;
        if (run.preemptions + options[i].cost <= bound)
            node->branches[i].state = WANTED;
        else
            bound_was_felt = true;
    }
    return path_take(node);
}

static bool next_run(enum stop why)
{
    (void)why;
    if (path_backtrack())
        return true;
    if (coverage.limit)
        return false;
    coverage.bound_done = bound_was_felt ? bound : last_bound;
    coverage.exhausted = !bound_was_felt && !coverage.too_deep && !coverage.forced;
    if (coverage.bound_done >= last_bound)
        return false;
    bound++;
    begin_pass(NULL);
    return true;
}

SEARCH(bounded, .start = start, .choose = choose, .next_run = next_run);
