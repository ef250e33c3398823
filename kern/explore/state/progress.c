/* What each step achieves. That is how a cycle that works is told from one that only waits. */
#include <condition.h>
#include <monitor.h>
#include <object.h>
#include <state.h>

enum { WRITES_MAX = 8 };

static struct {
    unsigned did;
    bool changes_on_balance;
    bool calls_anew;      /* on a primitive that is built on a monitor, */
    uint32_t found_there; /* and a hash of its state, as the thread came into that */
    int count;
    struct {
        const uint32_t *word;
        uint32_t value; /* before the step */
    } writes[WRITES_MAX];
} step;

ACTOR_PART(uintptr_t, condition_site) /* where it last waited on a condition */

static bool is_on(void)
{
    return rule_holds(RULE_WHOLE_STATES);
}

static void begin_step(const struct act *act)
{
    (void)act;
    step.did = step.count = step.found_there = 0;
    step.changes_on_balance = step.calls_anew = false;
}
ON(ACT_STEP_BEGINS, begin_step, .is_wanted = is_on);

#define COUNTS_AS(kind, what)                                                                      \
    static void note_##kind(const struct act *act __attribute__((unused)))                         \
    {                                                                                              \
        step.did |= (what);                                                                        \
    }                                                                                              \
    ON(kind, note_##kind, .is_wanted = is_on)

COUNTS_AS(ACT_OUTPUT, STEP_PRINTS);
COUNTS_AS(ACT_LOOKS, STEP_READS);
COUNTS_AS(ACT_SLEEPS, STEP_ACTS);
COUNTS_AS(ACT_ENDS, STEP_ENDS | STEP_GETS_ON);

/* The library asks that in every sleep and `printf`, whether or not the loop is waiting for it. */
COUNTS_AS(ACT_CALL, act->how == DEED_ASKS_IF_CANCELED ? 0 : STEP_CALLS);

static bool is_built_on_a_monitor(const sync_object_t *object)
{
    return object->type && object->type->size > sizeof(monitor_t) &&
           ((const monitor_t *)object)->mutex.object.whole == object;
}

static uint32_t hash_after_monitor(const sync_object_t *object)
{
    uint32_t hash = 1;

    for (size_t i = sizeof(monitor_t) / 4; i < object->type->size / 4; i++)
        hash = hash32(hash, ((const uint32_t *)object)[i]);
    return hash;
}

static void note_request(const struct act *act)
{
    const sync_object_t *object = act->object;

    if (object->part == MONITOR_PART_MUTEX && is_built_on_a_monitor(object->whole)) {
        step.calls_anew = true;
        step.did |= STEP_GETS_ON;
    }
}
ON(ACT_ASKS, note_request, .is_wanted = is_on);

/* Even a question goes into the monitor of such a primitive, so there it is a change that counts.
 */
static void note_event(const struct act *act)
{
    const sync_object_t *object = act->object;
    enum event event = act->how;

    if (event == EVENT_BLOCK && object &&
        (object->whole ? object->part >= MONITOR_PART_CV : object->type == &condition_type))
        *condition_site(act->actor) = act->actor->site;
    if (event == EVENT_ACQUIRE || event == EVENT_DOWN || event == EVENT_UP || event == EVENT_WAKE)
        step.did |= STEP_GETS_ON;
    if ((event != EVENT_ACQUIRE && event != EVENT_RELEASE) || !is_built_on_a_monitor(object))
        step.did |= STEP_ACTS;
    else if (event == EVENT_ACQUIRE)
        step.found_there = hash_after_monitor(object);
    else if (step.found_there != hash_after_monitor(object))
        step.did |= STEP_ACTS;
}
ON(ACT_EVENT, note_event, .is_wanted = is_on);

static void note_failed_call(const struct act *act)
{
    (void)act;
    step.did = (step.did | STEP_READS) & ~STEP_GETS_ON;
}
ON(ACT_CALL_FAILS, note_failed_call, .is_wanted = is_on);

static void note_access(const struct act *act)
{
    uint32_t kind = act->how, value = act->value;
    const uint32_t *word = (const uint32_t *)physical(ROUND_DOWN(act->address, 4));
    int i = 0;

    if (value_is_idle(act->node))
        return;
    if ((kind & (ACCESS_READ | ACCESS_LIBRARY)) == ACCESS_READ)
        step.did |= STEP_READS;
    while (i < step.count && step.writes[i].word != word)
        i++;
    if (i < step.count) {
        step.did |= step.writes[i].value != value ? STEP_WORKS : 0;
    } else if ((kind & ACCESS_WRITE) && word && i < WRITES_MAX) {
        step.writes[i].word = word;
        step.writes[step.count++].value = value;
    } else if (kind & ACCESS_WRITE) {
        step.changes_on_balance = true;
    }
}
ON(ACT_ACCESS, note_access, .is_wanted = is_on, .only = ACCESS_SHARED);

static void weigh_writes(const struct act *act)
{
    (void)act;
    for (; step.count > 0; step.count--)
        step.changes_on_balance |=
            *step.writes[step.count - 1].word != step.writes[step.count - 1].value;
}
ON(ACT_PAUSES, weigh_writes, .is_wanted = is_on);

unsigned step_progress(void)
{
    const struct actor *actor = run.step.actor;
    unsigned did = step.did | (step.changes_on_balance ? STEP_WORKS : 0) |
                   (frames_may_leave_loop(actor) ? 0 : STEP_IS_ENDLESS);

    /* Any other call may have been a look: a question, say, or a try in the kernel. */
    if ((did & (STEP_CALLS | STEP_ACTS)) == STEP_CALLS)
        did |= STEP_READS;
    /* A waiter that wakes, looks and waits again may count itself out and in, and say so. */
    if (actor->site == run.step.site && actor->site == *condition_site(actor) && actor->thread &&
        !step.changes_on_balance && !step.calls_anew)
        return did & ~STEP_GETS_ON;
    if (run.step.option.move == MOVE_FLUSH)
        return did;
    return (did & (STEP_WORKS | STEP_PRINTS)) || !(did & STEP_READS) ? did | STEP_GETS_ON : did;
}
