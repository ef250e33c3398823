/* Whether graph.c could find anything, in a graph whose threads stand for each other.
 *
 * There a thread has another rank after each edge, so no one thread's cycle can be shown. But what
 * it can still come to do is worked out backwards along the edges, whatever it is called. If each
 * can always get on, nothing is wrong. Otherwise the search is made again with each thread itself.
 */
#include <graph.h>

/* Three sets of ranks in one number: those that can still come to ... */
enum {
    UNBLOCKED = 0,
    WORKING = RANKS_MAX,      /* change memory, end or rest */
    PRINTING = 2 * RANKS_MAX, /* do that, or print */
};

#define EACH_SET (1ULL << UNBLOCKED | 1ULL << WORKING | 1ULL << PRINTING)
#define CAN_END  (1ULL << 3 * RANKS_MAX)
#define IDENTITY 0xfedcba9876543210ULL

static LASTING uint64_t *prospects;
static LASTING int room;

static uint64_t at_once(int number)
{
    uint32_t blocked = graph.states[number].blocked, resting = ~blocked & 0xffff;
    uint64_t own = resting << UNBLOCKED;

    for_each_edge (edge, number) {
        uint64_t rank = 1U << edge->option.actor;

        resting &= ~rank;
        if (edge->option.move == MOVE_SPURIOUS)
            continue;
        if (edge->to == TO_UNKNOWN || edge->to == TO_THE_END)
            return UINT64_MAX;
        own |= edge->did & (STEP_WORKS | STEP_ENDS) ? rank << WORKING | rank << PRINTING : 0;
        own |= edge->did & STEP_PRINTS ? rank << PRINTING : 0;
    }
    return own | (uint64_t)resting << WORKING | (uint64_t)resting << PRINTING;
}

static uint64_t along(const struct edge *edge, uint64_t own)
{
    if (edge->to == TO_TWIN) {
        uint64_t either = (own >> edge->option.actor | own >> (edge->option.actor - 1)) & EACH_SET;

        return 3 * either << (edge->option.actor - 1);
    }
    if (edge->to < 0 || edge->option.move == MOVE_SPURIOUS)
        return 0;
    uint64_t later = prospects[edge->to], renaming = graph.renamings[edge - graph.edges];
    uint64_t now = later & CAN_END;

    if (renaming == IDENTITY)
        return later;
    for (int rank = 0; rank < RANKS_MAX; rank++, renaming >>= 4)
        now |= (later >> (renaming & 15) & EACH_SET) << rank;
    return now;
}

static bool spread(bool holds_back)
{
    const uint64_t all = 0xffff * EACH_SET | (coverage.finished > 0 || holds_back ? CAN_END : 0);
    bool is_new = false;

    for (int number = graph.state_count; number-- > 0;) {
        uint64_t before = prospects[number];

        for_each_edge (edge, number)
            if ((prospects[number] & all) != all)
                prospects[number] |= along(edge, prospects[number]);
        is_new |= prospects[number] != before;
    }
    return is_new;
}

static bool is_in_doubt(int number)
{
    const struct state *state = &graph.states[number];
    uint64_t own = prospects[number];

    if ((state->blocked & ~own) ||
        ((coverage.finished > 0 || state->holds_back) && !(own & CAN_END)))
        return true;
    for_each_edge (edge, number)
        if ((edge->did & STEP_READS) &&
            !(own >> (edge->did & STEP_IS_ENDLESS ? PRINTING : WORKING) >> edge->option.actor & 1))
            return true;
    return false;
}

bool graph_is_in_doubt(void)
{
    if (graph.capacity > room) {
        room = graph.capacity;
        prospects = NULL;
    }
    explore_reserve(&prospects, room * sizeof *prospects);
    for (int number = 0; number < graph.state_count; number++)
        prospects[number] = at_once(number);
    bool holds_back = false;

    for (int number = 0; number < graph.state_count; number++)
        holds_back |= graph.states[number].holds_back;
    while (spread(holds_back))
        continue;
    for (int number = 0; number < graph.state_count; number++)
        if (is_in_doubt(number))
            return true;
    return false;
}
