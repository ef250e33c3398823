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
        return monitor_leave_from_outside(m);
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
    if (timeout.deadline <= 0)
        return -E_TIMEOUT;
    int result = hoare_wait(cv, timeout);
    return result == 0 ? 0 : cond_give_up(cv, result);
}

int cond_signal(condvar_t *cv)
{
    monitor_t *m = cv->owner;

    if (!monitor_is_mine(m))
        return sync_misuse(cv, -E_NOT_OWNER, "signalled a condition from outside its monitor");
    observe(EVENT_SIGNAL, &cv->object, NULL);
    return m->discipline == SIGNAL_URGENT ? hoare_signal(cv) : cond_signal_by_discipline(cv);
}

int cond_has_waiters(condvar_t *cv)
{
    if (!monitor_is_mine(cv->owner))
        return sync_misuse(cv, -E_NOT_OWNER, "examined a condition from outside its monitor");
    return cv->count > 0 && sem_waiters(&cv->sem) > 0;
}

int monitor_is_mine(monitor_t *m)
{
    return sync_is_mine(&m->object);
}

int monitor_enter_timed(monitor_t *m, timeout_t timeout)
{
    if (monitor_is_mine(m))
        return monitor_enter(m);
    return down_timed(&m->mutex, timeout);
}

static int stay_outside(condvar_t *cv, int reason)
{
    monitor_t *m = cv->owner;

    if (reason == -E_KILLED)
        cond_pass_signal_on(cv);
    spin_lock(&m->mutex.lock);
    cv->deserters++;
    spin_unlock(&m->mutex.lock);
    return reason;
}

int cond_give_up(condvar_t *cv, int reason)
{
    monitor_t *m = cv->owner;

    if (reason == -E_KILLED && !(m->wait_flags & WAIT_UNKILLABLE))
        return stay_outside(cv, reason);
    if (monitor_enter(m) != 0)
        return stay_outside(cv, reason);
    cv->count--;
    return reason;
}
