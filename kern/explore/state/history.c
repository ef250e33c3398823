/* A hash of the order that a run's footprints impose on its steps.
 *
 * A step's hash is made from the hashes of the steps that it depends on: its actor's last, the one
 * that woke it, and the latest to conflict with it. The run's is the sum over all steps. So
 * swapping independent steps leaves it as it is, and swapping dependent ones changes it. */
#include <state.h>

struct place {
    uint64_t change; /* the hash of the last step to change it */
    uint64_t reads;  /* the sum for those that have read it since */
};
ACTOR_PART(uint64_t, history_of)

static struct place everything; /* every step reads this, and some change it */
static uint64_t sum;
static LASTING bool is_kept;

void state_keep_history(void)
{
    is_kept = true;
}

static void begin_job(const struct act *act)
{
    (void)act;
    is_kept = false;
}
ON(ACT_JOB, begin_job);

static bool is_on(void)
{
    return is_kept;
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

static void add_step(const struct act *act)
{
    const struct footprint *footprint = &run.step.footprint;
    const struct actor *actor = act->actor;
    bool is_flush = run.step.option.move == MOVE_FLUSH;
    struct place *used[FOOTPRINT_MAX];
    uint64_t hash = is_flush ? hash32(actor->index, run.step.site)
                             : *history_of(actor) + actor->is_idle + 2 * (actor->index == CLOCK) +
                                   4 * run.turn_yielded + 8 * run.step.option.variant;

    hash = hash64(hash, depends_on(&everything, footprint->everything));
    for (int i = 0; i < footprint->count; i++) {
        used[i] = shadow_record(PLANE_HISTORY, footprint->places[i] & ~PLACE_FLAGS, sizeof **used);
        hash = hash64(hash, depends_on(used[i], footprint->places[i] & PLACE_CHANGED));
    }
    for (int i = 0; i < footprint->count; i++)
        leave_mark(used[i], footprint->places[i] & PLACE_CHANGED, hash);
    leave_mark(&everything, footprint->everything, hash);
    sum += hash;
    if (is_flush)
        return;
    /* A join is just as if the other thread had woken this one. */
    *history_of(actor) = run.step.joins ? hash64(hash, *history_of(run.step.joins)) : hash;

    /* Threads that one step creates must differ from each other, hence `number`. */
    uint64_t number = 8;
    for (const struct actor *woken = run.step.woken; woken; woken = woken->next_woken)
        *history_of(woken) = hash64(*history_of(woken) ?: number++, hash);
}
ON(ACT_STEP_ENDS, add_step, .is_wanted = is_on);

/* Who ran last matters only where it decides which choices are preemptions. */
uint64_t history_key(void)
{
    bool last_matters = run.turn && run.turn->index != CLOCK &&
                        (run.stores_waiting > 0 || option_find(run.turn->index) >= 0);

    return sum + run.stores_are_late + (last_matters ? *history_of(run.turn) << 1 : 0);
}
