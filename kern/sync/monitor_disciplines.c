/* The disciplines besides Hoare's. Entering, leaving and waiting are the same in all five, and are
 * in hoare.c. They differ only in where a signal sends the signaller and the waiter, which
 * discipline.h and `enum discipline` state. */
#include <baton.h>
#include <discipline.h>
#include <monitor_internal.h>
#include <object.h>
#include <sem_internal.h>
#include <wait.h>

/* LAB 2 4 begins */
static int signal_urgent_stack(condvar_t *cv)
{
    monitor_t *m = cv->owner;

    m->next_count++;
    timeout_t first = {.deadline = TIME_NEVER, .rank = -m->next_count}; /* before all the others */
    int result = up_then_down(&cv->sem, &m->next, first);
    if (result == 0)
        m->next_count--;
    return result;
}

static int signal_and_wait(condvar_t *cv)
{
    return up_then_down(&cv->sem, &cv->owner->mutex, FOREVER);
}

static int signal_and_return(condvar_t *cv)
{
    monitor_t *m = cv->owner;

    current->returned_from = &m->object;
    return up_if_waiting(&cv->sem) ? 0 : up(&m->mutex);
}
/* LAB 2 4 ends */

int cond_signal_by_discipline(condvar_t *cv)
{
    enum signaller_place place = signaller_place(cv->owner);

    if (place == SIGNALLER_INSIDE)
        return signal_and_continue(cv);
    if (place == SIGNALLER_OUTSIDE)
        return signal_and_return(cv);
    return place == SIGNALLER_AT_ENTRY ? signal_and_wait(cv) : signal_urgent_stack(cv);
}

/* So that `cond_signal(cv); monitor_leave(m);` is right under every discipline. */
int monitor_leave_from_outside(monitor_t *m)
{
    if (current->returned_from != &m->object || m->discipline != SIGNAL_AND_RETURN)
        return sync_misuse(m, -E_NOT_OWNER, "left a monitor that it is not in");
    current->returned_from = NULL;
    return 0;
}

/* Signal-and-continue, as in Mesa. The signaller keeps the baton, so a waiter that woke now could
 * only block again at the entry. Instead it is moved, asleep, from cv->sem's queue to the back of
 * mutex's. The `up` that reaches it there ends its wait, and it is inside.
 *
 * Lock order: cv->sem.lock, then mutex.lock, as in cond_wait. */

/* With cv->sem.lock held: sends the first waiter to the entry, and says whether there was one.
 * `chosen` means that it has a signal which would otherwise have gone to the waiter behind it. */
static bool send_to_entry(condvar_t *cv, bool chosen)
{
    /* LAB 4 */
    semaphore_t *entry = &cv->owner->mutex;

    spin_lock(&entry->lock);
    struct thread *waiter = wait_queue_move(&cv->sem.queue, &entry->queue, &entry->lock);
    if (waiter)
        waiter->has_signal = chosen;
    if (entry->value > 0 && wait_queue_wake(&entry->queue)) /* only if the caller is outside */
        entry->value--;
    spin_unlock(&entry->lock);
    return waiter != NULL;
}

int signal_and_continue(condvar_t *cv)
{
    /* LAB 4 */
    if (cv->count == 0)
        return 0;
    spin_lock(&cv->sem.lock);
    send_to_entry(cv, true);
    spin_unlock(&cv->sem.lock);
    return 0;
}

int cond_broadcast(condvar_t *cv)
{
    if (cv->owner->discipline != SIGNAL_AND_CONTINUE)
        return sync_misuse(cv, -E_INVAL, "broadcast in a monitor that is not signal-and-continue");
    if (!monitor_is_mine(cv->owner))
        return sync_misuse(cv, -E_NOT_OWNER, "broadcast on a condition from outside its monitor");
    observe(EVENT_SIGNAL, &cv->object, NULL);
    /* LAB 4 */
    if (cv->count == 0)
        return 0;
    spin_lock(&cv->sem.lock);
    while (send_to_entry(cv, false))
        continue;
    spin_unlock(&cv->sem.lock);
    return 0;
}

void cond_pass_signal_on(condvar_t *cv)
{
    spin_lock(&cv->sem.lock);
    if (current->has_signal)
        send_to_entry(cv, true);
    spin_unlock(&cv->sem.lock);
}
