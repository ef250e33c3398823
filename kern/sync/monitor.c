/* The monitor, built from semaphores as in Hoare's "Monitors: an operating system structuring
 * concept" (1974). monitor.h describes the baton, which also guards next_count and each count.
 *
 * The paper's threads wait for as long as it takes. Ours can give up: by a time-out, an
 * interruption or a kill. One that does is out of its queue at once, but cannot lower its count
 * from outside the monitor. So a count may be too high, and where the paper has `up` on `next` or
 * on a condition, we have up_if_waiting: a baton left where nobody waits would be lost.
 *
 * Lock order: a wait holds cv->sem.lock while it takes next.lock or mutex.lock, and a signal takes
 * next.lock and then cv->sem.lock. That cannot deadlock. Each asks for its second lock before the
 * baton can reach anyone else, and there is only one baton, so two threads never ask at once. */
#include <monitor_internal.h>
#include <object.h>
#include <sem_internal.h>
#include <spinlock.h>

int monitor_enter(monitor_t *m)
{
    if (monitor_is_mine(m))
        return sync_misuse(m, -E_DEADLOCK, "entered a monitor that it is already in");
    /* LAB 2 */
    return down(&m->mutex);
}

int monitor_leave(monitor_t *m)
{
    if (!monitor_is_mine(m))
        return monitor_leave_from_outside(m); /* a misuse, except after a signal-and-return */
    /* LAB 2 */
    if (m->next_count > 0) { /* a signaller goes before any newcomer */
        if (up_if_waiting(&m->next))
            return 0;
        m->next_count = 0; /* all were killed; this spares later leavers the attempt */
    }
    return up(&m->mutex);
}

int cond_wait(condvar_t *cv)
{
    return cond_wait_timed(cv, FOREVER);
}

int cond_wait_timed(condvar_t *cv, timeout_t timeout)
{
    monitor_t *m = cv->owner;

    if (!monitor_is_mine(m))
        return sync_misuse(cv, -E_NOT_OWNER, "waited on a condition from outside its monitor");
    if (timeout.deadline <= 0) /* NO_WAIT, a try: no signal can come while we are inside */
        return -E_TIMEOUT;
    /* LAB 2 */
    cv->count++;
    spin_lock(&cv->sem.lock); /* keeps our place in the queue while we let others in */
    monitor_leave(m);         /* cannot fail from inside */
    int result = down_locked(&cv->sem, timeout);
    if (result != 0)
        return cond_give_up(cv, result);
    cv->count--; /* we have been handed the baton */
    return 0;
}

int cond_signal(condvar_t *cv)
{
    monitor_t *m = cv->owner;

    if (!monitor_is_mine(m))
        return sync_misuse(cv, -E_NOT_OWNER, "signalled a condition from outside its monitor");
    observe(EVENT_SIGNAL, &cv->object, NULL); /* for traces; NULL: no other thread is named */
    if (m->discipline != SIGNAL_URGENT)
        return cond_signal_by_discipline(cv);
    /* LAB 2 */
    if (cv->count == 0)
        return 0;
    int result = 0;
    m->next_count++;
    spin_lock(&m->next.lock);    /* keeps our place in the queue while we let the waiter in */
    if (up_if_waiting(&cv->sem)) /* the waiter is inside now, and finds the state as we left it */
        result = down_locked(&m->next, FOREVER);
    else /* every waiter has given up */
        spin_unlock(&m->next.lock);
    if (result == 0) /* otherwise we are outside, and must touch nothing */
        m->next_count--;
    return result;
}

int cond_has_waiters(condvar_t *cv)
{
    if (!monitor_is_mine(cv->owner))
        return sync_misuse(cv, -E_NOT_OWNER, "examined a condition from outside its monitor");
    return cv->count > 0 && sem_waiters(&cv->sem) > 0; /* the first only spares a spinlock */
}

int monitor_is_mine(monitor_t *m)
{
    return sync_is_mine(&m->object);
}

/* Giving up, which the paper does not have. */

int monitor_enter_timed(monitor_t *m, timeout_t timeout)
{
    if (monitor_is_mine(m))
        return monitor_enter(m); /* reports the misuse */
    /* LAB 6 */
    return down_timed(&m->mutex, timeout);
}

/* For a waiter that will never be back inside to take itself off cv->count. Returns `reason`. */
static int stay_outside(condvar_t *cv, int reason)
{
    monitor_t *m = cv->owner;

    /* A Mesa signal only moves its waiter to the queue of `mutex`, where only a kill can reach
     * it. The signal leaves a flag in the thread. If ours is set, this moves the next waiter, which
     * takes the queues' locks but no baton. In a Hoare monitor it does nothing. */
    if (reason == -E_KILLED)
        cond_pass_signal_on(cv);
    /* sync_destroy refuses while count > deserters. It looks under this lock, since the baton
     * cannot guard what we change from outside. */
    spin_lock(&m->mutex.lock);
    cv->deserters++;
    spin_unlock(&m->mutex.lock);
    return reason;
}

int cond_give_up(condvar_t *cv, int reason)
{
    monitor_t *m = cv->owner;

    /* In a brief monitor no kill ends a wait on `mutex`, so even a killed thread gets back in. */
    if (reason == -E_KILLED && !(m->wait_flags & WAIT_UNKILLABLE))
        return stay_outside(cv, reason);
    /* LAB 6 */
    int result = monitor_enter(m); /* as a newcomer: nobody owes us the baton */
    if (result != 0)               /* killed meanwhile, or the monitor is broken */
        return stay_outside(cv, result);
    cv->count--;
    return reason;
}
