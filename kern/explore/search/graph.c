/* Finds the cycles that are failures, among the strongly connected components of the graph.
 *
 * A component that no step leaves is for ever. It is a livelock if its threads only spin, or if the
 * program ends in other schedules. Otherwise the program is meant to go on, and what can be wrong
 * is that some thread is stuck while the others do.
 *
 * A thread starves in a component of the graph less the steps by which it gets on, if it waits
 * there and every lane that can move there does. */
#include <graph.h>

enum { ANYONE = -1 };

static LASTING struct work {
    int order, low; /* as in Tarjan's algorithm; `order` is 0 until the state is reached */
    int next_edge, parent;
    int component; /* its first state plus 1, once that is known */
    int listed;    /* a state on the stack of Tarjan's algorithm, or in a queue */
    int distance;  /* from the first state, plus 1 */
} * work;

static LASTING struct option *script;
static LASTING int work_room, script_length;
static LASTING int victim;      /* whose steps that get on are left out; or ANYONE */
static LASTING uint32_t able;   /* the actors that work in some cycle, or end */
static LASTING uint32_t ending; /* those that end */
static LASTING uint32_t known;  /* those that wait or read in some cycle */

/* What goes on in a component. */
struct component {
    int first, distance;
    uint64_t moving, enabled;                                        /* lanes */
    uint32_t reading, working, getting_on, writing, endless, acting; /* actors */
    uint32_t ever_blocked, blocked, locked_out; /* the last two, in all of its states */
    bool has_exit;
};

/* What happens for no reason need never happen, and so is no way out. */
static bool counts(const struct edge *edge)
{
    return edge->to != TO_NOWHERE && edge->option.move != MOVE_SPURIOUS;
}

static bool is_followed(const struct edge *edge)
{
    return edge->to >= 0 && counts(edge) &&
           !(edge->option.actor == victim && (edge->did & STEP_GETS_ON));
}

static struct component survey(int start, int end)
{
    struct component sum = {
        .first = work[start].listed, .distance = INT32_MAX, .blocked = ~0U, .locked_out = ~0U};
    bool clock_is_always_enabled = true;

    for (int i = start; i < end; i++)
        work[work[i].listed].component = sum.first + 1;
    for (int i = start; i < end; i++) {
        const struct state *state = &graph.states[work[i].listed];
        uint64_t enabled = 0;

        if (work[work[i].listed].distance < sum.distance)
            sum.distance = work[work[i].listed].distance;
        sum.ever_blocked |= state->blocked;
        sum.blocked &= state->blocked;
        sum.locked_out &= state->locked_out;
        for_each_edge (edge, work[i].listed) {
            uint32_t actor = 1U << edge->option.actor;

            ending |= edge->did & STEP_ENDS ? actor : 0;
            enabled |= edge->option.move != MOVE_SPURIOUS ? 1ULL << lane_of(edge->option) : 0;
            if (!is_followed(edge) || work[edge->to].component != sum.first + 1) {
                sum.has_exit |= counts(edge);
                continue;
            }
            sum.moving |= 1ULL << lane_of(edge->option);
            sum.reading |= edge->did & STEP_READS ? actor : 0;
            sum.working |= edge->did & (STEP_WORKS | STEP_PRINTS) ? actor : 0;
            sum.writing |= edge->did & STEP_WORKS ? actor : 0;
            sum.endless |= edge->did & STEP_IS_ENDLESS ? actor : 0;
            sum.acting |= edge->did & STEP_ACTS ? actor : 0;
            sum.getting_on |= edge->did & STEP_GETS_ON ? actor : 0;
        }
        sum.enabled |= enabled;
        clock_is_always_enabled &= enabled & 1;
    }
    if (!clock_is_always_enabled) /* a deadline can be called off in time */
        sum.enabled &= ~1ULL;
    able |= sum.working | ending;
    known |= sum.moving ? sum.ever_blocked | sum.reading : 0;
    return sum;
}

static void measure_distances(void)
{
    for (int number = 0; number < graph.state_count; number++)
        work[number].distance = number == 0;
    work[0].listed = 0;
    for (int next = 0, queued = 1; next < queued; next++) {
        for_each_edge (edge, work[next].listed) {
            if (edge->to >= 0 && !work[edge->to].distance) {
                work[edge->to].distance = work[work[next].listed].distance + 1;
                work[queued++].listed = edge->to;
            }
        }
    }
}

/* Tarjan's algorithm, without recursion. Finds the nearest component for which `fails` holds, if it
 * is nearer than `found`. */
static bool find_component(bool (*fails)(const struct component *), struct component *found)
{
    int reached = 0, listed = 0, before = found->distance;

    for (int number = 0; number < graph.state_count; number++)
        work[number].order = work[number].component = 0;
    for (int root = 0; root < graph.state_count; root++) {
        for (int at = work[root].order ? -1 : root, parent = -1; at >= 0;) {
            struct work *here = &work[at];

            if (!here->order) {
                here->order = here->low = ++reached;
                here->next_edge = 0;
                here->parent = parent;
                work[listed++].listed = at;
            }
            if (here->next_edge < graph.states[at].edge_count) {
                const struct edge *edge =
                    &graph.edges[graph.states[at].first_edge + here->next_edge++];

                if (is_followed(edge) && !work[edge->to].order) {
                    parent = at;
                    at = edge->to;
                } else if (is_followed(edge) && !work[edge->to].component &&
                           work[edge->to].order < here->low) {
                    here->low = work[edge->to].order;
                }
                continue;
            }
            if (here->low == here->order) {
                int end = listed;

                while (work[--listed].listed != at)
                    continue;
                struct component each = survey(listed, end);

                if (each.moving && each.distance < found->distance && fails(&each))
                    *found = each;
            } else if (here->low < work[here->parent].low) {
                work[here->parent].low = here->low;
            }
            at = here->parent;
        }
    }
    return found->distance < before;
}

static bool fail_with(enum failure kind, uint32_t actors)
{
    lasso = (struct lasso){.kind = kind, .victim = actors ? __builtin_ctz(actors) : CLOCK};
    return true;
}

static bool never(const struct component *component)
{
    (void)component;
    return false;
}

static bool is_a_trap(const struct component *component)
{
    uint32_t watching = component->endless & ~able; /* that is all that they are for */
    uint32_t polling = component->reading & ~component->working & ~watching;
    uint32_t complaining = rule_holds(RULE_FOLLOWED) && !component->writing && !graph.has_handlers
                               ? component->reading & component->working & ~component->endless
                               : 0; /* they print, while they wait for what nobody changes */

    if (component->has_exit)
        return false;
    if (component->locked_out || (component->blocked & able))
        return fail_with(FAILURE_DEADLOCK, component->locked_out ?: component->blocked & able);
    if (coverage.finished > 0 || (polling && !(component->getting_on & ~(1U << CLOCK))))
        return fail_with(FAILURE_LIVELOCK, 0);
    if (polling & (able | ~component->getting_on))
        return fail_with(FAILURE_LIVELOCK, polling & (able | ~component->getting_on));
    if (complaining && (ending || !component->acting))
        return fail_with(FAILURE_LIVELOCK, complaining);
    if (component->blocked || polling || complaining)
        caveat("a thread waits, or looks, for ever while others go on, and never does "
               "anything else in a loop; that may be meant");
    return false;
}

static bool starves(const struct component *component)
{
    return !(component->enabled & ~component->moving) &&
           ((component->ever_blocked | component->reading) >> victim & 1) &&
           fail_with(FAILURE_STARVATION, 1U << victim);
}

/* Adds the shortest way from a state to the script, and returns where it ends. That is any state of
 * the component, if `from` is outside it. Otherwise it is `to`, or past an edge of one of `lanes`.
 */
static int add_way(int from, int component, int to, uint64_t *lanes)
{
    bool is_inside = work[from].component == component;
    const struct edge *last = NULL;
    int at = from;

    if (!*lanes && (from == to || (to < 0 && is_inside)))
        return from;
    for (int number = 0; number < graph.state_count; number++)
        work[number].order = 0;
    work[from].order = 1;
    work[0].listed = from;
    for (int next = 0, queued = 1; !last; next++) {
        at = work[next].listed;
        for_each_edge (edge, at) {
            if (edge->to < 0 ||
                (is_inside && (!is_followed(edge) || work[edge->to].component != component)))
                continue;
            if (is_inside ? *lanes >> lane_of(edge->option) & 1 || edge->to == to
                          : work[edge->to].component == component) {
                last = edge;
                break;
            }
            if (!work[edge->to].order) {
                work[edge->to].order = work[at].order + 1;
                work[edge->to].parent = at;
                work[edge->to].next_edge = edge - graph.edges;
                work[queued++].listed = edge->to;
            }
        }
    }
    int start = script_length;

    script_length += work[at].order;
    for (const struct edge *edge = last; script_length <= STATES_DEPTH_MAX / 2;) {
        script[start + work[at].order - 1] = edge->option;
        *lanes &= ~(1ULL << lane_of(edge->option));
        if (at == from)
            break;
        edge = &graph.edges[work[at].next_edge];
        at = work[at].parent;
    }
    return last->to;
}

/* The way in, and a loop in which every lane that can move does. */
static bool write_script(const struct component *found)
{
    int component = found->first + 1;
    uint64_t lanes = 0;

    script_length = 0;
    int entrance = add_way(0, component, -1, &lanes), at = entrance, loop = script_length;

    for (lanes = found->moving; lanes && script_length <= STATES_DEPTH_MAX / 2;)
        at = add_way(at, component, -1, &lanes);
    add_way(at, component, entrance, &lanes);
    if (script_length > STATES_DEPTH_MAX / 2) {
        lasso.kind = FAILURE_NONE;
        coverage.limit = "the length of a cycle";
        return false;
    }
    lasso.start = run.base + loop;
    lasso.length = script_length - loop;
    for (int i = loop; i < script_length; i++)
        script[i + lasso.length] = script[i];
    return true;
}

/* Of all the threads that can starve, the one that can do so soonest. */
static bool find_starvation(struct component *found)
{
    int soonest = ANYONE;

    for (victim = 0; victim < GRAPH_ACTORS_MAX; victim++)
        if (victim != CLOCK && (known >> victim & 1) && find_component(starves, found))
            soonest = victim;
    if (soonest == ANYONE)
        return false;
    victim = soonest;
    find_component(never, found); /* to number the components as they are for that one */
    return true;
}

const struct option *graph_find_failure(void)
{
    struct component component = {.distance = INT32_MAX};

    if (graph.capacity > work_room) {
        work_room = graph.capacity;
        work = NULL;
    }
    explore_reserve(&work, work_room * sizeof *work);
    explore_reserve(&script, STATES_DEPTH_MAX * sizeof *script);
    victim = ANYONE;
    able = known = ending = 0;
    measure_distances();
    find_component(never, &component); /* to learn who is able */
    bool is_found = find_component(is_a_trap, &component) ||
                    (rule_holds(RULE_IN_ORDER) && find_starvation(&component));

    return is_found && write_script(&component) ? script : NULL;
}
