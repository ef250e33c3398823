/* The search for an order: depth first, placing one operation after another.
 *
 * A position is the set of operations placed so far, and the state that they led to. Many orders
 * reach the same position, so a cache of those already tried cuts most of the search away. */
#include <explore_hints.h>
#include <failure.h>
#include <linearize/history_search.h>
#include <memory.h>
#include <string.h>

enum { CACHE_BYTES = 512 * 1024, WORD_BITS = 32, NONE = -1 };

struct position {
    uint32_t placed[HISTORY_MAX / WORD_BITS];
    _Alignas(8) char state[];
};

struct search {
    struct history_verdict *verdict;
    size_t position_size;
    char *path;  /* the position at each depth, */
    int *chosen; /* and the operation that is being tried there */
    char *cache; /* a newer position replaces an older one with the same hash */
    size_t cache_slots;
};

static void *allocate(size_t size)
{
    void *memory = memory_alloc(size);

    if (!memory)
        fail(FAILURE_ASSERTION, "not enough memory to check the history");
    return memory;
}

static struct position *position_at(const struct search *search, int depth)
{
    return (struct position *)(search->path + depth * search->position_size);
}

static bool is_placed(const struct position *position, int number)
{
    return position->placed[number / WORD_BITS] >> (number % WORD_BITS) & 1;
}

/* Of the operations not yet placed, the one that returned first. NONE if none has returned. */
static int most_urgent(const struct history_verdict *verdict, const struct position *position)
{
    int urgent = NONE, returned = HISTORY_PENDING;

    for (int i = 0; i < verdict->count; i++)
        if (!is_placed(position, i) && verdict->operations[i].returned < returned) {
            urgent = i;
            returned = verdict->operations[i].returned;
        }
    return urgent;
}

/* Says whether the position is in the cache, and puts it there. */
static bool was_tried(const struct search *search, const struct position *position)
{
    const uint32_t *words = (const uint32_t *)position;
    uint32_t hash = 0;

    for (size_t i = 0; i < search->position_size / sizeof *words; i++) {
        hash = (hash ^ words[i]) * 0x9e3779b1;
        hash ^= hash >> 15;
    }
    char *slot = search->cache + hash % search->cache_slots * search->position_size;
    if (memcmp(slot, position, search->position_size) == 0)
        return true;
    memcpy(slot, position, search->position_size);
    return false;
}

/* Makes the position that follows `depth` by that operation. Returns the specified result. */
static intptr_t apply(const struct search *search, int depth, int number)
{
    const struct history_verdict *verdict = search->verdict;
    struct position *here = position_at(search, depth), *next = position_at(search, depth + 1);

    memcpy(next, here, search->position_size);
    explore_progress(); /* all it sees of the search is `step`, called again and again */
    intptr_t result = verdict->specification->step(next->state, verdict->operations[number].call);
    if (result == WOULD_BLOCK)
        memcpy(next, here, search->position_size);
    next->placed[number / WORD_BITS] |= 1U << (number % WORD_BITS);
    return result;
}

static bool agrees(const struct history_operation *operation, intptr_t specified)
{
    if (operation->returned == HISTORY_PENDING)
        return specified != WOULD_BLOCK;
    return operation->result == (specified == WOULD_BLOCK ? -E_TIMEOUT : specified);
}

/* Moves `chosen[depth]` on to the next operation that can be placed there, if there is one. */
static bool choose_next(const struct search *search, int depth, int urgent)
{
    const struct history_verdict *verdict = search->verdict;

    for (int i = search->chosen[depth] + 1; i < verdict->count; i++) {
        const struct history_operation *operation = &verdict->operations[i];

        if (!is_placed(position_at(search, depth), i) &&
            operation->called < verdict->operations[urgent].returned &&
            agrees(operation, apply(search, depth, i)) &&
            !was_tried(search, position_at(search, depth + 1))) {
            search->chosen[depth] = i;
            return true;
        }
    }
    return false;
}

/* Keeps this dead end for the report if it explains more of the history than any before it. */
static void note_dead_end(const struct search *search, int depth, int urgent)
{
    struct history_verdict *verdict = search->verdict;

    if (verdict->stuck != NONE &&
        verdict->operations[urgent].returned <= verdict->operations[verdict->stuck].returned)
        return;
    verdict->length = depth;
    memcpy(verdict->order, search->chosen, depth * sizeof *search->chosen);
    verdict->stuck = urgent;
    verdict->expected = apply(search, depth, urgent);
}

static bool find_order(const struct search *search)
{
    int depth = 0;

    search->chosen[0] = NONE;
    while (depth >= 0) {
        int urgent = most_urgent(search->verdict, position_at(search, depth));

        if (urgent == NONE)
            return true;
        if (choose_next(search, depth, urgent))
            search->chosen[++depth] = NONE;
        else
            note_dead_end(search, depth--, urgent);
    }
    return false;
}

/* Copies the history as it stood at one moment, without the calls that were interrupted or killed.
 */
static void copy_operations(struct history_verdict *verdict, history_t *history)
{
    int now = __atomic_load_n(&history->clock, __ATOMIC_SEQ_CST);

    for (int i = 0; i < HISTORY_MAX; i++) {
        struct history_operation *original = &history->operations[i];
        int called = __atomic_load_n(&original->called, __ATOMIC_ACQUIRE);
        int returned = __atomic_load_n(&original->returned, __ATOMIC_ACQUIRE);

        if (called == 0 || called > now)
            continue;
        struct history_operation copy = *original;
        if (returned == 0 || returned > now)
            copy.returned = HISTORY_PENDING;
        else if (copy.result == -E_INTR || copy.result == -E_KILLED)
            continue;
        verdict->operations[verdict->count++] = copy;
    }
}

struct history_verdict *history_search(history_t *history)
{
    const struct specification *specification = history->specification;
    struct history_verdict *verdict = allocate(sizeof *verdict);

    explore_order(history);
    verdict->specification = specification;
    verdict->stuck = NONE;
    copy_operations(verdict, history);

    size_t depths = verdict->count + 1;
    size_t size = sizeof(struct position) + ROUND_UP(specification->state_size, 8);
    size_t slots = depths * depths < CACHE_BYTES / size ? depths * depths : CACHE_BYTES / size + 1;
    struct search search = {
        .verdict = verdict,
        .position_size = size,
        .path = allocate(depths * size),
        .chosen = allocate(depths * sizeof(int)),
        .cache = allocate(slots * size),
        .cache_slots = slots,
    };

    if (specification->initial)
        memcpy(position_at(&search, 0)->state, specification->initial, specification->state_size);
    verdict->linearizable = find_order(&search);
    memory_free(search.path);
    memory_free(search.chosen);
    memory_free(search.cache);
    return verdict;
}

bool history_is_linearizable(history_t *history)
{
    struct history_verdict *verdict = history_search(history);
    bool linearizable = verdict->linearizable;

    memory_free(verdict);
    return linearizable;
}
