/* Waits that can end without the baton: time-outs, interruptions and kills.
 *
 * A waiter that gives up is out of cv->sem's queue at once, but it may not touch cv->count until it
 * is inside again. So for a while the count is too high, and for good if the waiter was killed.
 * That is why cond_signal does not trust the count alone: up_if_waiting decides, under the same
 * lock as the giving up, whether there is anyone to hand the baton to. The same goes for next_count
 * and a signaller that is killed. */
#include <monitor_parts.h>

int monitor_queue_at_entry(monitor_t *m)
{
    return down_finish(&m->mutex, monitor_patience(m));
}

int monitor_enter_timed(monitor_t *m, timeout_t timeout)
{
    if (sync_is_mine(&m->object))
        return monitor_enter(m); /* reports the misuse */
    /* LAB 6 */
    return down_timed(&m->mutex, timeout);
}

/* A student's monitor.c need only have cond_wait_timed. Ours has a faster cond_wait beside it. */
__attribute__((weak)) int cond_wait(condvar_t *cv)
{
    return cond_wait_timed(cv, FOREVER);
}

int cond_refuse_wait(condvar_t *cv)
{
    if (!sync_is_mine(&cv->owner->object))
        return sync_misuse(cv, -E_NOT_OWNER, "waited on a condition from outside its monitor");
    return -E_TIMEOUT;
}

/* The caller will never be back inside to take itself off cv->count. */
static int desert(condvar_t *cv, int reason)
{
    semaphore_t *entry = &cv->owner->mutex;

    if (reason == -E_KILLED)
        cond_pass_signal_on(cv);
    spin_lock(&entry->lock);
    cv->deserters++;
    spin_unlock(&entry->lock);
    return reason;
}

int cond_give_up(condvar_t *cv, int reason)
{
    monitor_t *m = cv->owner;

    if (reason == -E_KILLED && !(m->wait_flags & WAIT_UNKILLABLE))
        return desert(cv, reason);
    /* LAB 6 */
    int result = monitor_enter(m); /* as a newcomer: nobody owes us the baton */
    if (result != 0)
        return desert(cv, result);
    cv->count--;
    return reason;
}

int cond_has_waiters(condvar_t *cv)
{
    if (!sync_is_mine(&cv->owner->object))
        return sync_misuse(cv, -E_NOT_OWNER, "examined a condition from outside its monitor");
    return cv->count > 0 && sem_waiters(&cv->sem) > 0;
}

int monitor_is_mine(monitor_t *m)
{
    return sync_is_mine(&m->object);
}
