/* Hoare's monitor, with signal-urgent semantics. monitor.h describes the baton. */
#include <monitor_parts.h>

int monitor_enter(monitor_t *m)
{
    if (sync_is_mine(&m->object))
        return sync_misuse(m, -E_DEADLOCK, "entered a monitor that it is already in");
    /* LAB 2 */
    return down_mutex(m);
}

int monitor_leave(monitor_t *m)
{
    if (!sync_is_mine(&m->object))
        return monitor_leave_from_outside(m);
    /* LAB 2 */
    if (m->next_count > 0) { /* a signaller goes before any newcomer */
        if (up_if_waiting(&m->next))
            return 0;
        m->next_count = 0; /* they have all been killed */
    }
    return up_mutex(m);
}

int cond_wait_timed(condvar_t *cv, timeout_t timeout)
{
    if (!cond_prepare_wait(cv, timeout))
        return cond_refuse_wait(cv);
    /* LAB 2 */
    cv->count++;
    down_begin(&cv->sem); /* take our place in the queue before anyone else can get in */
    monitor_leave(cv->owner);
    int result = down_finish(&cv->sem, timeout);
    if (result != 0)
        return cond_give_up(cv, result);
    cv->count--; /* the signaller has handed us the baton */
    return 0;
}

SPECIALIZED int cond_wait(condvar_t *cv)
{
    return cond_wait_timed(cv, FOREVER);
}

int cond_signal(condvar_t *cv)
{
    monitor_t *m = cv->owner;

    if (!sync_is_mine(&m->object))
        return sync_misuse(cv, -E_NOT_OWNER, "signalled a condition from outside its monitor");
    observe(EVENT_SIGNAL, &cv->object, NULL);
    if (m->discipline != SIGNAL_URGENT)
        return cond_signal_by_discipline(cv);
    /* LAB 2 */
    if (cv->count == 0)
        return 0;
    int result = 0;
    m->next_count++;
    down_begin(&m->next);
    if (up_if_waiting(&cv->sem)) /* the waiter is inside now, and finds the state as we left it */
        result = down_finish(&m->next, monitor_patience(m));
    else /* every waiter has given up */
        down_cancel(&m->next);
    if (result == 0) /* otherwise we are outside, and must touch nothing */
        m->next_count--;
    return result;
}
