/* What an actor says of its next step before it is chosen: that it must wait for something, or that
 * it can go in more than one way.
 *
 * Linux gives a free mutex or semaphore to whoever takes it first, so the order in which threads
 * began to wait means nothing. Such a thread therefore sleeps at a gate in front of the object, in
 * a queue of its own, and is offered only while it could pass without waiting. */
#include <backtrace.h>
#include <condition.h>
#include <inside.h>
#include <mutex.h>
#include <sched.h>
#include <sem.h>
#include <string.h>
#include <wait.h>

enum { VARIANTS_MAX = 64 };

struct gate {
    enum gate_kind kind;
    const void *what;
    int variant, ways;

    size_t size; /* of a weak compare-and-exchange's operand */
    uint64_t wanted;

    bool was_interrupted, was_closed;
};
ACTOR_PART(struct gate, gate_of)

void gate_set(struct actor *actor, enum gate_kind kind, const void *what)
{
    *gate_of(actor) = (struct gate){.kind = kind, .what = what};
}

bool gate_is_set(const struct actor *actor)
{
    return gate_of(actor)->kind != NO_GATE;
}

int gate_clear(struct actor *actor)
{
    if (!gate_is_set(actor))
        return 0;
    gate_of(actor)->kind = NO_GATE;
    if (gate_of(actor)->variant > 0)
        idle_forget(actor);
    return gate_of(actor)->variant;
}

bool object_is_closed(const sync_object_t *object)
{
    if (object->type == &mutex_type) {
        const mutex_t *mutex = (const mutex_t *)object;
        return mutex->owner != NULL;
    }
    return object->type == &semaphore_type && ((const semaphore_t *)object)->value == 0;
}

bool gate_is_open(const struct actor *actor)
{
    const struct gate *gate = gate_of(actor);

    if (gate->kind == AT_SPINLOCK)
        return !((const spinlock_t *)gate->what)->locked;
    if (gate->kind == AT_GATHERING)
        return gather_is_ready(actor);
    if (gate->kind != AT_OBJECT || !actor->thread->waiter)
        return true;
    return !object_is_closed(gate->what) || actor->thread->interrupted != gate->was_interrupted;
}

int gate_variants(const struct actor *actor)
{
    const struct gate *gate = gate_of(actor);
    int waiters;

    switch (gate->kind) {
    case AT_SIGNAL:
        waiters = ((const condition_t *)gate->what)->queue.length;
        if (waiters > VARIANTS_MAX)
            caveat("a signal was given only to the 64 oldest of its waiters");
        return waiters < 1 ? 1 : waiters < VARIANTS_MAX ? waiters : VARIANTS_MAX;
    case AT_WEAK_EXCHANGE:
        return 1 + (!(run.oddities & ODD_EXCHANGE) &&
                    memcmp(gate->what, &gate->wanted, gate->size) == 0);
    case AT_CHOICE:
        return gate->ways;
    case AT_CLOCK:
        return 1 + !(run.oddities & ODD_LEAP);
    default:
        return 1;
    }
}

uintptr_t gate_place(const struct actor *actor)
{
    int kind = gate_of(actor)->kind;

    if (kind == AT_GATHERING)
        return gather_place(actor);
    return kind == AT_OBJECT || kind == AT_SPINLOCK ? place_of(gate_of(actor)->what) : 0;
}

bool gate_is_at_spinlock(const struct actor *actor)
{
    return gate_of(actor)->kind == AT_SPINLOCK;
}

bool gate_is_gathering(const struct actor *actor)
{
    return gate_of(actor)->kind == AT_GATHERING;
}

bool gate_is_at_choice(const struct actor *actor)
{
    return gate_of(actor)->kind == AT_CHOICE;
}

/* Like a thread's way to its first point, the choice is nobody else's business. But a loop of
 * nothing but choices must let the others run. */
int gate_choose(struct actor *actor, int ways, uintptr_t pc)
{
    idle_forget(actor);
    if (ways < 2 || !can_be_preempted())
        return 0;
    gate_set(actor, AT_CHOICE, NULL);
    gate_of(actor)->ways = ways;
    actor->site = pc_is_in_program(current, pc) ? pc : actor->site;
    actor->in_transit = !run.step.was_in_transit || run.step.footprint.count > 0;
    switch_out();
    return gate_clear(actor);
}

void gate_on_weak_exchange(struct actor *actor, const void *cell, const void *wanted, size_t size)
{
    gate_set(actor, AT_WEAK_EXCHANGE, (void *)physical((uintptr_t)cell));
    gate_of(actor)->size = size;
    memcpy(&gate_of(actor)->wanted, wanted, size);
}

static __attribute__((noinline)) void sleep_at(struct gate *gate)
{
    wait_queue_t queue;

    wait_queue_init(&queue, (sync_object_t *)gate->what);
    gate->was_interrupted = current->interrupted;
    gate->was_closed = object_is_closed(gate->what);
    wait_block_locked(&queue, (timeout_t){.deadline = TIME_NEVER, .flags = WAIT_SIGNALS});
}

void gate_wait(struct actor *actor)
{
    if (gate_of(actor)->kind == AT_OBJECT) {
        sleep_at(gate_of(actor));
    } else {
        sched_make_runnable(current);
        sched_switch();
    }
}

void gate_pass(struct actor *actor)
{
    gate_of(actor)->variant = run.step.option.variant;
    if (actor->thread->waiter) /* unless a kill or a signal has claimed it already */
        wait_claim(actor->thread->waiter, 0);
}

bool gate_hides(enum event event, struct actor *actor, const struct thread *thread)
{
    if (event == EVENT_WAKE && thread->actor && thread->waiter->outcome == 0)
        actor = thread->actor;
    else if (event != EVENT_BLOCK)
        return false;
    if (!actor || gate_of(actor)->kind != AT_OBJECT)
        return false;
    if (event == EVENT_BLOCK)
        tell_object(ACT_GATE, actor, 0, gate_of(actor)->what, 0);
    return !gate_of(actor)->was_closed;
}
