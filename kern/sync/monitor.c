/* The calls of <monitor.h>. The algorithm is in hoare.c. Here is what goes round it: the tests for
 * misuse, the choice of discipline, and the way back for a waiter that has given up. */
#include <hoare.h>
#include <monitor_internal.h>
#include <object.h>
#include <spinlock.h>

int monitor_enter(monitor_t *m)
{
    if (monitor_is_mine(m))
        return sync_misuse(m, -E_DEADLOCK, "entered a monitor that it is already in");
    return hoare_enter(m);
}

int monitor_leave(monitor_t *m)
{
    if (!monitor_is_mine(m))
        return monitor_leave_from_outside(m); /* a misuse, except after a signal-and-return */
    return hoare_leave(m);
}

int cond_wait(condvar_t *cv)
{
    return cond_wait_timed(cv, FOREVER);
}

int cond_wait_timed(condvar_t *cv, timeout_t timeout)
{
    if (!monitor_is_mine(cv->owner))
        return sync_misuse(cv, -E_NOT_OWNER, "waited on a condition from outside its monitor");
    if (timeout.deadline <= 0) /* NO_WAIT, a try: no signal can come while we are inside */
        return -E_TIMEOUT;
    int result = hoare_wait(cv, timeout);
    return result == 0 ? 0 : cond_give_up(cv, result);
}

int cond_signal(condvar_t *cv)
{
    monitor_t *m = cv->owner;

    if (!monitor_is_mine(m))
        return sync_misuse(cv, -E_NOT_OWNER, "signalled a condition from outside its monitor");
    observe(EVENT_SIGNAL, &cv->object, NULL); /* for traces; NULL: no other thread is named */
    return m->discipline == SIGNAL_URGENT ? hoare_signal(cv) : cond_signal_by_discipline(cv);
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
