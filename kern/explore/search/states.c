/* Every state, depth first. Two runs that reach the same state go on alike, so the second stops.
 *
 * Sleep sets spare it most of the steps that would only lead to a known state. They leave holes in
 * the graph, though, so once a run comes back to a state of its own the search starts again without
 * them, and keeps the whole graph for graph.c. The plan's keys:
 *
 *     states    the most to remember
 *     reduce    0 turns the sleep sets off, and the preference for steps that touch nothing */
#include <graph.h>
#include <monitor.h>
#include <mutex.h>
#include <plan.h>
#include <process.h>
#include <rwlock.h>
#include <string.h>
#include <wait.h>

enum {
    STATES_DEFAULT = 1 << 20,
    EDGES_PER_STATE = 5,
    FIRST_SLOTS = 1024,
    FIRST_LOOK = 256,
    PASSING_MAX = 16
};

LASTING struct graph graph;
static LASTING struct {
    int *slots; /* a state's number plus 1, by its hash */
    uint32_t slot_count;
    int room; /* for so many states */
    int next_look;
    bool reduces;
    const struct option *script; /* the way to a failure that has been found */
} table;

static void rehash(uint32_t slot_count)
{
    table.slot_count = slot_count;
    memset(table.slots, 0, slot_count * sizeof *table.slots);
    for (int number = 0; number < graph.state_count; number++) {
        uint32_t slot = graph.states[number].hash >> 32;

        while (table.slots[slot & (slot_count - 1)])
            slot++;
        table.slots[slot & (slot_count - 1)] = number + 1;
    }
}

static void start(const struct job *job)
{
    graph.capacity = (int)plan_number(job, "states", STATES_DEFAULT);
    if (graph.capacity > table.room) {
        table.room = graph.capacity;
        table.slots = NULL;
        graph.states = NULL;
        graph.edges = NULL;
        graph.renamings = NULL;
    }
    explore_reserve(&table.slots, (4 * table.room + FIRST_SLOTS) * sizeof *table.slots);
    explore_reserve(&graph.states, table.room * sizeof *graph.states);
    explore_reserve(&graph.edges,
                    (EDGES_PER_STATE * table.room + OPTIONS_MAX) * sizeof *graph.edges);
    graph.state_count = graph.edge_count = 0;
    rehash(FIRST_SLOTS);
    table.next_look = FIRST_LOOK;
    table.reduces = plan_number(job, "reduce", 1);
    table.script = NULL;
    rules |= RULE_WHOLE_STATES;
    if (rule_holds(RULE_IN_ORDER))
        rules &= ~(RULE_GATHERS | RULE_ALIKE);
    graph.has_handlers = false;
    steering.depth = STATES_DEPTH_MAX;
    steering.length_max = STATES_LENGTH_MAX;
    path_start(job);
}

/* The number of the present state. It is graph.state_count - 1 if the state is new. */
static int find_state(bool *is_new)
{
    uint64_t hash = state_key(BY_CONTENTS);

    if (2U * graph.state_count > table.slot_count)
        rehash(2 * table.slot_count);
    for (uint32_t slot = hash >> 32;; slot++) {
        int *entry = &table.slots[slot & (table.slot_count - 1)];

        if ((*is_new = *entry == 0)) {
            if (graph.state_count == graph.capacity ||
                graph.edge_count > EDGES_PER_STATE * graph.capacity)
                run_stop_at_limit("the table of states, which --states makes larger");
            graph.states[graph.state_count] = (struct state){.hash = hash, .asleep = UINT64_MAX};
            coverage.states = *entry = ++graph.state_count;
        }
        if (graph.states[*entry - 1].hash == hash)
            return *entry - 1;
    }
}

static struct edge *edge_of(const struct node *node, const struct branch *branch)
{
    const struct state *state = &graph.states[node->state];

    return &graph.edges[state->first_edge + (branch - node->branches)];
}

static bool is_lock(const sync_object_t *object)
{
    if (object->whole)
        return object->part == MONITOR_PART_MUTEX || object->whole->type == &rwlock_type;
    return object->type == &mutex_type;
}

/* While threads are gathered the graph is not the program's own, and doubts.c judges it. */
static bool is_exact(void)
{
    return !reduction_holds(RULE_GATHERS);
}

static void become_exact(void)
{
    run_change_rules(0, RULE_GATHERS | RULE_ALIKE);
}

static uint64_t present_ranks(void)
{
    uint64_t ranks = 0;

    for (int actor = RANKS_MAX; actor-- > 0;)
        ranks = ranks << 4 | (actor < run.actor_count ? state_rank(actor) : actor);
    return ranks;
}

/* The last step has led to the present state. */
static void end_edge(const struct node *from, int number)
{
    struct edge *edge = edge_of(from, from->taken);
    uint64_t renaming = 0;

    edge->to = number;
    if (is_exact())
        return;
    if (run.actor_count > RANKS_MAX)
        become_exact();
    for (uint64_t before = from->ranks, after = present_ranks(), left = RANKS_MAX; left > 0;
         left--, before >>= 4, after >>= 4)
        renaming |= (after & 15) << 4 * (before & 15);
    explore_reserve(&graph.renamings,
                    (EDGES_PER_STATE * table.room + OPTIONS_MAX) * sizeof *graph.renamings);
    graph.renamings[edge - graph.edges] = renaming;
}

static struct option ranked(struct option option)
{
    option.actor = state_rank(option.actor);
    return option;
}

static void add_edges(struct node *node, struct state *state)
{
    if (run.actor_count > RANKS_MAX && !is_exact())
        become_exact();
    if (run.actor_count > GRAPH_ACTORS_MAX)
        run_stop_at_limit("31 threads in a search of a program that has cycles");
    node->ranks = is_exact() ? 0 : present_ranks();
    state->holds_back = gather_holds_back();
    graph.has_handlers |= run.job->first && run.job->first->signals.caught;
    state->first_edge = graph.edge_count;
    state->edge_count = option_count;
    for (int i = 0; i < option_count; i++)
        graph.edges[graph.edge_count++] = (struct edge){TO_UNKNOWN, ranked(options[i]), 0};
    for_each_actor (actor) {
        const struct waiter *waiter = actor->thread ? actor->thread->waiter : NULL;

        if (waiter && (waiter->timeout.flags & WAIT_LAST_RESORT)) { /* that is a way out */
            graph.edges[graph.edge_count++] = (struct edge){TO_UNKNOWN, {.move = MOVE_TICK}, 0};
            state->edge_count++;
        }
        if (waiter && waiter->queue->object && !(gate_is_set(actor) && gate_is_open(actor))) {
            state->blocked |= 1U << state_rank(actor->index);
            state->locked_out |= (uint32_t)is_lock(waiter->queue->object)
                                 << state_rank(actor->index);
        }
    }
}

static uint64_t lane_bit(struct option option)
{
    return lane_of(ranked(option)) < 64 ? 1ULL << lane_of(ranked(option)) : 0;
}

/* A state is come to again if it was left with lanes asleep that are awake this time. */
static void want_awake(struct node *node, struct state *state, bool is_new)
{
    struct branch *end = node->branches + node->count;
    uint64_t awake = 0;

    for (struct branch *branch = node->branches; branch < end; branch++)
        awake |= branch->is_asleep ? 0 : lane_bit(branch->option);
    uint64_t untried = state->asleep & awake;

    state->asleep &= ~awake;
    if (!is_new && !untried)
        run_stop(STOP_REDUNDANT);
    for (struct branch *branch = node->branches; branch < end; branch++) {
        branch->is_asleep = state->asleep & lane_bit(branch->option);
        branch->footprint = branch->is_asleep ? branch->footprint : NULL;
    }
    path_want_all(node);
    for (struct branch *branch = node->branches; branch < end && !is_new; branch++)
        if (branch->state == WANTED && !(untried & lane_bit(branch->option)))
            branch->state = UNWANTED;
}

/* Of threads that are in just the same state, one stands for all. */
static void spare_twins(struct node *node)
{
    uint64_t tried = 0;

    for (struct branch *each = node->branches; each < node->branches + node->count; each++)
        tried |=
            each->state != UNWANTED && each->option.actor < 64 ? 1ULL << each->option.actor : 0;
    for (struct branch *each = node->branches; each < node->branches + node->count; each++) {
        int twin = state_twin(each->option.actor);

        if (twin < 0 || !(tried >> twin & 1) || each->state != WANTED ||
            (node->taken && node->taken->option.actor == each->option.actor))
            continue;
        each->state = UNWANTED;
        if (coverage.has_cycles)
            edge_of(node, each)->to = TO_TWIN;
    }
}

static int count_branches(const struct node *node, bool counts_unwanted)
{
    int count = 0;

    for (const struct branch *branch = node->branches; branch < node->branches + node->count;
         branch++)
        count += !branch->is_asleep && (counts_unwanted || branch->state != UNWANTED);
    return count;
}

/* A state with only one way on is not worth its hash, and the step of a thread in transit is likely
 * to be the only way. But the search must not fork twice without one, nor go round a cycle. */
static bool is_passing(const struct node *node)
{
    bool has_one_way = node->count == 1 || count_branches(node, true) == 0;

    if (node > path && node[-1].state < 0 &&
        (node[-1].state <= -PASSING_MAX || count_branches(node - 1, false) > 1))
        return false;
    for (const struct branch *branch = node->branches; branch < node->branches + node->count;
         branch++)
        has_one_way |= !branch->is_asleep && run.actors[branch->option.actor]->in_transit;
    return has_one_way;
}

static int choose(void)
{
    bool is_new;

    if (table.script)
        return option_find(option_id(table.script[path_depth()]));
    int index = path_repeat();
    if (index >= 0)
        return index;
    struct node *node = path_extend();

    if (!coverage.has_cycles && table.reduces) {
        path_inherit_sleepers(node);
        if (is_passing(node)) {
            node->state = node > path && node[-1].state < 0 ? node[-1].state - 1 : -1;
            path_want_all(node);
            return path_take(node);
        }
    }
    int number = find_state(&is_new), depth = path_depth();
    struct state *state = &graph.states[number];

    if (coverage.has_cycles && depth > 0)
        end_edge(&path[depth - 1], number);
    if (!is_new && coverage.has_cycles)
        run_stop(STOP_REDUNDANT);
    if (!is_new && state->depth < depth && path[state->depth].state == number) {
        coverage.has_cycles = true;
        run_stop(STOP_RESTART);
    }
    node->state = number;
    state->depth = depth;
    if (coverage.has_cycles)
        add_edges(node, state);
    want_awake(node, state, is_new);
    spare_twins(node);
    return path_take(node);
}

static void step_done(void)
{
    struct node *node = table.script ? NULL : path_step_done();

    if (!node)
        return;
    bool stands_for_all = table.reduces && path_drop_alternatives(node);

    for (int i = 0; coverage.has_cycles && stands_for_all && i < node->count; i++)
        if (node->branches[i].state == UNWANTED)
            edge_of(node, &node->branches[i])->to = TO_NOWHERE;
    if (coverage.has_cycles)
        edge_of(node, node->taken)->did = step_progress();
}

static bool next_run(enum stop why)
{
    if (table.script && why == STOP_FAILED)
        return false;
    if (table.script) /* the cycle did not come round again, so two states had the same hash */
        coverage.limit = "a collision of hashes";
    if (why == STOP_FINISHED && coverage.has_cycles)
        edge_of(&path[path_depth() - 1], path[path_depth() - 1].taken)->to = TO_THE_END;
    bool has_more = !coverage.too_deep && !coverage.limit && path_backtrack();

    if (coverage.has_cycles && !table.script &&
        (!has_more || graph.state_count >= table.next_look)) {
        table.next_look = 2 * graph.state_count;
        if (!is_exact() && graph_is_in_doubt())
            become_exact();
        if (is_exact() && (table.script = graph_find_failure())) {
            steering.repeats = run.base;
            steering.rules_are_fixed = true;
            return true;
        }
    }
    coverage.exhausted = !has_more && !coverage.too_deep && !coverage.limit;
    return has_more;
}

SEARCH(states, .reductions = RULE_EARLY_RELEASE | RULE_ERASES | RULE_GATHERS | RULE_ALIKE,
       .start = start, .choose = choose, .step_done = step_done, .next_run = next_run);
