/* A user program's system call, as a step. The table of calls declares the deed of each.
 *
 * As long as threads only wait for mutexes, none can tell that one was unlocked sooner. So an
 * unlock needs no step of its own, until somebody tries a mutex. That is not so of a post: a wait
 * comes after all the posts so far, and one more of those could hide a race. */
#include <backtrace.h>
#include <condition.h>
#include <inside.h>
#include <mutex.h>
#include <object.h>
#include <process.h>
#include <sem.h>
#include <syscall.h>

bool call_is_posix(const struct actor *actor)
{
    return call_of(actor)->is_posix;
}

/* On Linux the others are no system calls at all. */
static bool waits_for_buffer(const struct actor *actor)
{
    return !port_of(actor) ||
           !(port_of(actor)->context.library_locks || call_of(actor)->deed == DEED_NAMES_ITSELF);
}

void explore_system_call(enum deed deed)
{
    struct actor *actor = explorer_enter();

    if (!actor)
        return;
    call_of(actor)->deed = deed;
    if (waits_for_buffer(actor))
        buffer_call_begins(actor, CALLER);
    if (port_reader.system_call && current->space)
        port_reader.system_call();
    tell(ACT_SYSTEM_CALL, actor, deed);
}

/* A call that fails has only looked, whatever it did on the way. */
void explore_call_returns(int result)
{
    struct actor *actor = acting();

    if (actor && result < 0)
        tell(ACT_CALL_FAILS, actor, 0);
    if (!actor || !actor->buffer || !port_of(actor) || !waits_for_buffer(actor))
        return;
    bool is_load = call_is_posix(actor) && (result < 0 || call_of(actor)->deed == DEED_LOOKS);

    buffer_note_fence(actor, !is_load && !port_of(actor)->context.is_fenceless);
    if (is_load)
        buffer_note_load(actor);
}

static bool is_as_on_linux(const struct actor *actor)
{
    return call_of(actor)->is_posix && !rule_holds(RULE_IN_ORDER) && !run.strict_priorities;
}

void releases_are_observed(void)
{
    if (rule_holds(RULE_EARLY_RELEASE))
        run_change_rules(0, RULE_EARLY_RELEASE);
}

static bool releases_early(struct actor *actor)
{
    return rule_holds(RULE_EARLY_RELEASE) && is_as_on_linux(actor) &&
           call_of(actor)->deed == DEED_UNLOCKS && run.step.is_visible &&
           run.step.footprint.count <= FOOTPRINT_MAX - 3 && !buffer_is_unfenced(actor);
}

static void use_object(const sync_object_t *object)
{
    step_uses_place(place_of(object) | PLACE_CHANGED | PLACE_WAS_CLOSED * object_is_closed(object));
}

/* POSIX lets a signal wake any of the waiters. The one chosen goes to the front. */
static void signal_point(struct actor *actor, uintptr_t pc, const sync_object_t *user_struct)
{
    sync_object_t *object = handle_get(handles_for((uintptr_t)user_struct), user_struct->handle);
    condition_t *condition = (condition_t *)object;

    if (object && object->type == &condition_type && can_be_preempted())
        gate_set(actor, AT_SIGNAL, condition);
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

static void skip_point(struct actor *actor)
{
    call_of(actor)->has_point = true;
    tell(ACT_CALL, actor, DEED_UNLOCKS);
}

/* Synchronization objects are memory too. A call on one counts as a read of it, so it races with
 * whatever initializes, destroys or frees it. */
static void read_object(struct actor *actor, uintptr_t address)
{
    const struct port_context *context = &port_of(actor)->context;

    call_of(actor)->is_posix |=
        address == context->posix_objects[0] || address == context->posix_objects[1];
    if (context->caller)
        access_plain(actor, ACCESS_READ | ACCESS_OBJECT | ACCESS_LIBRARY, address, sizeof(int),
                     context->caller, NULL);
}

/* On Linux a thread still uses a condition or a barrier after it has been woken, on its way out.
 * To destroy the object waits for that, and to free or initialize it does not. */
static void follow_lingering(struct actor *actor, const sync_object_t *object, uintptr_t address)
{
    enum deed deed = call_of(actor)->deed;
    bool waits = deed == DEED_MEETS || (deed == DEED_WAITS && object->type == &condition_type);

    if (deed == DEED_DESTROYS)
        uses_forget_lingerers(physical(address));
    else if (waits && call_is_posix(actor) && port_of(actor)->context.caller)
        uses_linger(actor, physical(address), port_of(actor)->context.caller);
}

void explore_object(const void *user_struct)
{
    struct actor *actor = explorer_enter();

    if (!actor)
        return;
    if (port_of(actor) && !rule_holds(RULE_NO_LIFETIMES))
        read_object(actor, (uintptr_t)user_struct);
    if (is_as_on_linux(actor) && call_of(actor)->deed == DEED_TAKES)
        return; /* its point is in explore_asks */
    if (is_as_on_linux(actor) && call_of(actor)->deed == DEED_SIGNALS)
        signal_point(actor, CALLER, user_struct);
    else if (releases_early(actor))
        skip_point(actor);
    else
        call_point(actor, CALLER, user_struct);
    step_uses(user_struct, true);
}

void explore_object_found(const sync_object_t *object, const void *user_struct)
{
    struct actor *actor = acting();

    if (!actor)
        return;
    tell_object(ACT_FINDS, actor, call_of(actor)->deed, object, (uintptr_t)user_struct);
    follow_lingering(actor, object, (uintptr_t)user_struct);
    if (call_of(actor)->is_posix && object->type == &mutex_type &&
        call_of(actor)->deed != DEED_TAKES && call_of(actor)->deed != DEED_UNLOCKS &&
        call_of(actor)->deed != DEED_WAITS)
        releases_are_observed();
    if (call_of(actor)->has_point)
        use_object(object);
}

/* A mutex or a permit, at the start of a call or on the way back from a condition. */
void explore_asks(sync_object_t *object, nanos_t deadline)
{
    struct actor *actor = explorer_enter();

    if (!actor)
        return;
    tell_object(ACT_ASKS, actor, 0, object, 0);
    if (!is_as_on_linux(actor) || object->whole ||
        (call_of(actor)->deed != DEED_TAKES && call_of(actor)->deed != DEED_WAITS))
        return;
    if (deadline == TIME_NEVER && can_be_preempted() && !thread_is_called_away(current) &&
        !(current->interrupted && object->type == &semaphore_type))
        gate_set(actor, AT_OBJECT, object);
    call_of(actor)->has_point = false;
    call_point(actor, CALLER, object);
    if (object->type == &mutex_type && (!gate_is_set(actor) || object_is_closed(object)))
        releases_are_observed();
    gate_clear(actor);
    use_object(object);
    step_uses((void *)object->user_address, true);
}

void explore_object_made(const sync_object_t *object, const struct sync_type *type)
{
    if (!run.job)
        return;
    if (acting())
        tell_object(ACT_MAKES, acting(), 0, object, 0);
    live_add_object(object, type);
}

void explore_object_published(const void *user_struct, int handle)
{
    struct actor *actor = acting();

    if (!actor)
        return;
    tell_object(ACT_PUBLISHES, actor, handle, NULL, (uintptr_t)user_struct);
    if (port_of(actor) && !port_of(actor)->context.library_locks) /* or it is made on first use */
        explore_user_access((uintptr_t)user_struct, sizeof handle, true);
}
