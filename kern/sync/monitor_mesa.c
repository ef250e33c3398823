/* Signal-and-continue, as in Mesa. The signaller keeps the baton, so a waiter that woke now could
 * only block again at the entry. Instead it is moved, asleep, from cv->sem's queue to the back of
 * mutex's. The `up` that reaches it there ends its wait, and it is inside.
 *
 * Lock order: cv->sem.lock, then mutex.lock, as in cond_wait. */
#include <monitor_parts.h>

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
    if (!sync_is_mine(&cv->owner->object))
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
