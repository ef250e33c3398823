/* Footprints, and a hash of the order that they impose.
 *
 * A step's hash is made from the hashes of the steps that it depends on: its actor's last, the one
 * that woke it, and the latest to conflict with it. run.state is the sum over all steps. So
 * swapping independent steps leaves it as it is, and swapping dependent ones changes it. */
#include <detect.h>

static struct place everything; /* every step reads this, and some change it */

uintptr_t place_of(const volatile void *what)
{
    uintptr_t place = physical((uintptr_t)what);

    /* A token that is no memory shares the null page with those for threads' ids. */
    return ROUND_DOWN(place && place < RUN_MEMORY_END ? place : (uintptr_t)what % PAGE_SIZE, 4);
}

void footprint_add_place(uintptr_t place)
{
    struct footprint *footprint = &run.step.footprint;

    run.step.is_visible = true;
    for (int i = 0; i < footprint->count; i++) {
        if ((footprint->places[i] ^ place) <= PLACE_FLAGS) {
            footprint->places[i] |= place & PLACE_CHANGED; /* "was closed" is of the first use */
            return;
        }
    }
    if (footprint->count < FOOTPRINT_MAX)
        footprint->places[footprint->count++] = place;
    else
        footprint->everything = true;
}

void footprint_add(const volatile void *what, bool changes)
{
    footprint_add_place(place_of(what) | changes);
}

uintptr_t footprint_find(const struct footprint *footprint, uintptr_t place)
{
    for (int i = 0; i < footprint->count; i++)
        if ((footprint->places[i] ^ place) <= PLACE_FLAGS)
            return footprint->places[i];
    return 0;
}

bool footprints_conflict(const struct footprint *a, const struct footprint *b)
{
    for (int i = 0; i < a->count; i++)
        for (int j = 0; j < b->count; j++)
            if ((a->places[i] ^ b->places[j]) <= PLACE_FLAGS &&
                ((a->places[i] | b->places[j]) & PLACE_CHANGED))
                return true;
    return a->everything || b->everything;
}

static uint64_t depends_on(const struct place *place, bool changes)
{
    return place->change + (changes ? place->reads : 0);
}

static void leave_mark(struct place *place, bool changes, uint64_t hash)
{
    if (changes) {
        place->change = hash;
        place->reads = 0;
    } else {
        place->reads += hash;
    }
}

static void record_state(const struct footprint *footprint, struct actor *actor)
{
    bool is_flush = run.step.option.move == MOVE_FLUSH;
    struct place *used[FOOTPRINT_MAX];
    uint64_t hash = is_flush ? hash32(actor->index, run.step.site)
                             : actor->history + actor->is_idle + 2 * (actor->index == CLOCK) +
                                   4 * run.turn_yielded + 8 * run.step.option.variant;

    hash = hash64(hash, depends_on(&everything, footprint->everything));
    for (int i = 0; i < footprint->count; i++) {
        used[i] = shadow_place(footprint->places[i] & ~PLACE_FLAGS);
        hash = hash64(hash, depends_on(used[i], footprint->places[i] & PLACE_CHANGED));
    }
    for (int i = 0; i < footprint->count; i++)
        leave_mark(used[i], footprint->places[i] & PLACE_CHANGED, hash);
    leave_mark(&everything, footprint->everything, hash);
    run.state += hash;
    if (is_flush)
        return;
    /* A join is just as if the other thread had woken this one. */
    actor->history = actor->joins ? hash64(hash, actor->joins->history) : hash;
    actor->joins = NULL;

    /* Threads that one step creates must differ from each other, hence `number`. */
    uint64_t number = 8;
    for (struct actor *woken = run.step.woken; woken; woken = woken->next_woken)
        woken->history = hash64(woken->history ? woken->history : number++, hash);
}

void footprint_record(bool with_state)
{
    const struct footprint *footprint = &run.step.footprint;

    run.trail = hash32(run.trail, run.step.actor->index);
    for (int i = 0; i < footprint->count; i++)
        run.trail = hash32(run.trail, footprint->places[i]);
    if (with_state)
        record_state(footprint, run.step.actor);
}
