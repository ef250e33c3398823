/* What an actor says of its next step before it is chosen: that it must wait for something, or that
 * it can go in more than one way.
 *
 * Linux gives a free mutex or semaphore to whoever takes it first, so the order in which threads
 * began to wait means nothing. Such a thread therefore stops at a gate in front of the object, and
 * is offered only while it could pass without waiting. To reports and traces it looks blocked.
 *
 * As long as threads only wait for mutexes, none can tell that one was unlocked sooner. So an
 * unlock needs no step of its own, until somebody tries a mutex. That is not so of a post: a wait
 * comes after all the posts so far, and one more of those could hide a race. */
#include <calls.h>
#include <condition.h>
#include <detect.h>
#include <mutex.h>
#include <object.h>
#include <process.h>
#include <sched.h>
#include <sem.h>
#include <string.h>
#include <syscall.h>
#include <trap_frame.h>
#include <wait.h>

enum { VARIANTS_MAX = 64 };

struct gate {
    enum { NO_GATE, AT_OBJECT, AT_SPINLOCK, AT_SIGNAL, AT_WEAK_EXCHANGE, AT_CLOCK } kind;
    const void *what;
    int variant;

    size_t size; /* of a weak compare-and-exchange's operand */
    uint64_t wanted;

    bool was_interrupted, has_told; /* observers, that it waits */
    wait_queue_t queue;
    struct waiter waiter;
};

static struct gate *set_gate(struct actor *actor, int kind, const void *what)
{
    if (!actor->gate)
        actor->gate = run_alloc(sizeof *actor->gate);
    actor->gate->kind = kind;
    actor->gate->what = what;
    actor->gate->variant = 0;
    return actor->gate;
}

bool gate_is_set(const struct actor *actor)
{
    return actor->gate && actor->gate->kind != NO_GATE;
}

int gate_clear(struct actor *actor)
{
    if (!gate_is_set(actor))
        return 0;
    actor->gate->kind = NO_GATE;
    if (actor->gate->variant > 0)
        idle_forget(actor);
    return actor->gate->variant;
}

static bool is_closed(const sync_object_t *object)
{
    if (object->type == &mutex_type) {
        const mutex_t *mutex = (const mutex_t *)object;
        return mutex->owner != NULL;
    }
    return object->type == &semaphore_type && ((const semaphore_t *)object)->value == 0;
}

bool gate_is_open(const struct actor *actor)
{
    const struct gate *gate = actor->gate;

    if (gate->kind == AT_SPINLOCK)
        return !((const spinlock_t *)gate->what)->locked;
    if (gate->kind != AT_OBJECT || !actor->thread->waiter)
        return true;
    return !is_closed(gate->what) || actor->thread->interrupted != gate->was_interrupted;
}

int gate_variants(const struct actor *actor)
{
    const struct gate *gate = actor->gate;
    int waiters;

    switch (gate ? gate->kind : NO_GATE) {
    case AT_SIGNAL:
        waiters = ((const condition_t *)gate->what)->queue.length;
        if (waiters > VARIANTS_MAX)
            summary_add_caveat("a signal was given only to the 64 oldest of its waiters");
        return waiters < 1 ? 1 : waiters < VARIANTS_MAX ? waiters : VARIANTS_MAX;
    case AT_WEAK_EXCHANGE:
        return 1 + (!run.failed_weakly && memcmp(gate->what, &gate->wanted, gate->size) == 0);
    case AT_CLOCK:
        return 1 + !run.has_leapt;
    default:
        return 1;
    }
}

uintptr_t gate_place(const struct actor *actor)
{
    int kind = actor->gate ? actor->gate->kind : NO_GATE;

    return kind == AT_OBJECT || kind == AT_SPINLOCK ? place_of(actor->gate->what) : 0;
}

void gate_on_spinlock(struct actor *actor, const spinlock_t *lock)
{
    set_gate(actor, AT_SPINLOCK, lock);
}

bool gate_is_at_spinlock(const struct actor *actor)
{
    return actor->gate && actor->gate->kind == AT_SPINLOCK;
}

void gate_on_weak_exchange(struct actor *actor, const void *cell, const void *wanted, size_t size)
{
    struct gate *gate = set_gate(actor, AT_WEAK_EXCHANGE, (void *)physical((uintptr_t)cell));

    gate->size = size;
    memcpy(&gate->wanted, wanted, size);
}

void gate_on_clock(struct actor *actor)
{
    if (!run.has_leapt && !rule_holds(RULE_IN_ORDER))
        set_gate(actor, AT_CLOCK, NULL);
}

void gate_wait(struct actor *actor)
{
    struct gate *gate = actor->gate;
    struct thread *self = current;

    if (!gate || gate->kind != AT_OBJECT) {
        sched_make_runnable(self);
        return;
    }
    wait_queue_init(&gate->queue, (sync_object_t *)gate->what);
    gate->queue.length = 1;
    gate->waiter.thread = self;
    gate->waiter.queue = &gate->queue;
    gate->waiter.timeout = (timeout_t){.deadline = TIME_NEVER, .flags = WAIT_SIGNALS};
    gate->waiter.outcome = 0;
    list_push_back(&gate->queue.waiters, &gate->waiter.link);
    gate->was_interrupted = self->interrupted;
    self->waiter = &gate->waiter;
    self->state = THREAD_BLOCKED;
    if (search.is_replay)
        observe_replay(EVENT_GATE, gate->queue.object, self, NULL);
    if ((gate->has_told = is_closed(gate->what)))
        observe(EVENT_BLOCK, gate->queue.object, NULL);
}

void gate_pass(struct actor *actor)
{
    struct gate *gate = actor->gate;

    gate->variant = run.step.option.variant;
    if (gate->kind != AT_OBJECT ||
        !actor->thread->waiter) /* a kill or a signal has claimed it already */
        return;
    if (gate->has_told)
        observe(EVENT_WAKE, gate->queue.object, actor->thread);
    actor->thread->waiter = NULL;
    sched_make_runnable(actor->thread);
}

static bool is_as_on_linux(const struct actor *actor)
{
    return actor->is_posix && !rule_holds(RULE_IN_ORDER) && !run.strict_priorities;
}

static bool call_acquires(void)
{
    return current->frame->eax == CALL_mutex_lock_timed || current->frame->eax == CALL_down_timed;
}

static bool call_releases(void)
{
    return current->frame->eax == CALL_mutex_unlock;
}

void gates_are_observed(void)
{
    if (!rule_holds(RULE_EARLY_RELEASE))
        return;
    search.rules &= ~RULE_EARLY_RELEASE;
    if (!search.rules_are_fixed)
        run_stop(STOP_RESTART);
}

static bool releases_early(struct actor *actor)
{
    return rule_holds(RULE_EARLY_RELEASE) && is_as_on_linux(actor) && call_releases() &&
           run.step.is_visible && run.step.footprint.count <= FOOTPRINT_MAX - 3 &&
           !buffer_is_unfenced(actor);
}

static void use_object(const sync_object_t *object)
{
    footprint_add_place(place_of(object) | PLACE_CHANGED | PLACE_WAS_CLOSED * is_closed(object));
}

/* POSIX lets a signal wake any of the waiters. The one chosen goes to the front. */
static void signal_point(struct actor *actor, uintptr_t pc, const sync_object_t *user_struct)
{
    sync_object_t *object = handle_get(handles_for((uintptr_t)user_struct), user_struct->handle);
    condition_t *condition = (condition_t *)object;

    if (object && object->type == &condition_type && can_be_preempted())
        set_gate(actor, AT_SIGNAL, condition);
    call_point(actor, pc, user_struct);
    int variant = gate_clear(actor);
    if (variant > 0) {
        list_link_t *link = condition->queue.waiters.next;

        while (variant-- > 0)
            link = link->next;
        list_remove(link);
        list_insert_after(&condition->queue.waiters, link);
    }
    if (object)
        sync_put(object);
}

void explore_object(const void *user_struct)
{
    struct actor *actor = explorer_enter();

    if (!actor)
        return;
    if (!rule_holds(RULE_FORMAT_1))
        objects_check_use(actor, (uintptr_t)user_struct);
    if (is_as_on_linux(actor) && call_acquires())
        return; /* its point is in explore_asks */
    if (is_as_on_linux(actor) && current->frame->eax == CALL_condition_signal)
        signal_point(actor, CALLER, user_struct);
    else if (releases_early(actor))
        call_without_point(actor);
    else
        call_point(actor, CALLER, user_struct);
    footprint_add(user_struct, true);
}

void explore_object_found(const sync_object_t *object, const void *user_struct)
{
    struct actor *actor = acting();

    if (!actor)
        return;
    if (actor->is_posix && object->user_address != (uintptr_t)user_struct)
        objects_report_copy(object, (uintptr_t)user_struct);
    if (!rule_holds(RULE_FORMAT_1))
        objects_note_call(actor, object, (uintptr_t)user_struct);
    if (actor->is_posix && object->type == &mutex_type && !call_acquires() && !call_releases() &&
        current->frame->eax != CALL_condition_wait)
        gates_are_observed();
    if (actor->has_point)
        use_object(object);
}

/* A mutex or a permit, at the start of a call or on the way back from a condition. */
void explore_asks(sync_object_t *object, nanos_t deadline)
{
    struct actor *actor = explorer_enter();

    if (!actor)
        return;
    objects_check_kernel_use(object);
    cycles_note_request(object);
    if (!is_as_on_linux(actor) || object->whole ||
        (!call_acquires() && current->frame->eax != CALL_condition_wait))
        return;
    if (deadline == TIME_NEVER && can_be_preempted() && !thread_is_called_away(current) &&
        !(current->interrupted && object->type == &semaphore_type))
        set_gate(actor, AT_OBJECT, object);
    actor->has_point = false;
    call_point(actor, CALLER, object);
    if (object->type == &mutex_type && (!gate_is_set(actor) || is_closed(object)))
        gates_are_observed();
    gate_clear(actor);
    use_object(object);
    footprint_add((void *)object->user_address, true);
}
