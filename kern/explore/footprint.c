/* Footprints, and a hash of the order that they impose.
 *
 * A step's hash is made from the hashes of the steps that it depends on: its actor's last, the one
 * that woke it, and the latest to conflict with it. The state's hash is the sum over all steps. So
 * swapping independent steps leaves it as it is, and swapping dependent ones changes it. */
#include <table.h>

enum { CHANGED = 1, PLACES_MAX = 8192 };

/* What a step that uses a place depends on. */
struct place {
    uint64_t change; /* the hash of the last step to change it */
    uint64_t reads;  /* the sum for those that have read it since */
};

static LASTING struct table numbers;
static LASTING struct place *places;
static LASTING struct place everything; /* every step reads this, and some change it */

void footprints_reserve(void)
{
    table_reserve(&numbers, PLACES_MAX, "8,192 locks and atomic variables");
    explore_reserve(&places, PLACES_MAX * sizeof *places);
}

void footprints_begin_run(void)
{
    table_empty(&numbers);
    everything = (struct place){0};
}

void footprint_add(const void *what, bool changes)
{
    struct footprint *footprint = &run.footprint;
    uintptr_t word = ROUND_DOWN((uintptr_t)what, 4);

    run.step_is_visible = true;
    for (int i = 0; i < footprint->count; i++) {
        if ((footprint->places[i] & ~CHANGED) == word) {
            footprint->places[i] |= changes;
            return;
        }
    }
    if (footprint->count < FOOTPRINT_MAX)
        footprint->places[footprint->count++] = word | changes;
    else
        footprint->everything = true;
}

bool footprint_has(const struct footprint *footprint, const void *what)
{
    for (int i = 0; i < footprint->count; i++)
        if ((footprint->places[i] & ~CHANGED) == (uintptr_t)what)
            return true;
    return footprint->everything;
}

bool footprints_conflict(const struct footprint *a, const struct footprint *b)
{
    for (int i = 0; i < a->count; i++)
        for (int j = 0; j < b->count; j++)
            if ((a->places[i] ^ b->places[j]) <= CHANGED &&
                ((a->places[i] | b->places[j]) & CHANGED))
                return true;
    return a->everything || b->everything;
}

static uint64_t mix(uint64_t hash, uint64_t more)
{
    hash = (hash ^ hash >> 32) * 0xd6e8feb86659fd93ULL + more + 1;
    return (hash ^ hash >> 32) * 0xd6e8feb86659fd93ULL;
}

static uint64_t depends_on(const struct place *place, bool changes)
{
    return place->change + (changes ? place->reads : 0);
}

static void leave_mark(struct place *place, bool changes, uint64_t hash)
{
    if (changes)
        *place = (struct place){.change = hash};
    else
        place->reads += hash;
}

void footprint_record(void)
{
    const struct footprint *footprint = &run.footprint;
    struct actor *actor = run.last;
    struct place *used[FOOTPRINT_MAX];
    uint64_t hash =
        mix(actor->history + actor->spinning + 2 * (actor->index == CLOCK) + 4 * run.last_yielded,
            depends_on(&everything, footprint->everything));

    run.trail = hash32(run.trail, actor->index);
    for (int i = 0; i < footprint->count; i++) {
        bool is_new;

        used[i] = &places[table_add(&numbers, footprint->places[i] & ~CHANGED, &is_new)];
        if (is_new)
            *used[i] = (struct place){0};
        hash = mix(hash, depends_on(used[i], footprint->places[i] & CHANGED));
        run.trail = hash32(run.trail, footprint->places[i]);
    }
    for (int i = 0; i < footprint->count; i++)
        leave_mark(used[i], footprint->places[i] & CHANGED, hash);
    leave_mark(&everything, footprint->everything, hash);
    actor->history = hash;
    run.state += hash;
    if (actor->joins) /* just as if that one had woken it */
        actor->history = mix(hash, actor->joins->history);
    actor->joins = NULL;
    /* Threads that one step creates must differ from each other, hence `i`. */
    for (int i = 0; i < run.woken_count && i < ACTORS_MAX; i++) {
        struct actor *woken = run.woken[i];

        woken->history = mix(woken->history ? woken->history : (uint64_t)i + 8, hash);
    }
    run.woken_count = 0;
}
