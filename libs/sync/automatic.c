#include <automatic.h>

int auto_init(auto_monitor_t *m)
{
    m->last_ticket = 0;
    return monitor_init_as(&m->monitor, 1, SIGNAL_AND_CONTINUE);
}

int auto_enter(auto_monitor_t *m)
{
    return monitor_enter(&m->monitor);
}

int auto_enter_timed(auto_monitor_t *m, timeout_t timeout)
{
    return monitor_enter_timed(&m->monitor, timeout);
}

int auto_leave(auto_monitor_t *m)
{
    if (monitor_is_mine(&m->monitor) == 1) /* if not, monitor_leave says what is wrong */
        cond_broadcast(m->monitor.cv);
    return monitor_leave(&m->monitor);
}

struct auto_waiter auto_wait_begin(auto_monitor_t *m)
{
    /* A try never sleeps. It reports a wait from outside, even one whose guard happens to hold. */
    int result = cond_wait_timed(m->monitor.cv, NO_WAIT);

    return (struct auto_waiter){.monitor = m, .result = auto_slept(result)};
}

/* A waiter that rechecks joins the queue again, and its ticket takes it back to its old place.
 * Tickets start afresh whenever nobody waits, and would rather tie than wrap. */
static int take_ticket(auto_monitor_t *m)
{
    if (__atomic_load_n(&m->monitor.cv->count, __ATOMIC_RELAXED) == 0)
        m->last_ticket = 0;
    return m->last_ticket < INT32_MAX ? ++m->last_ticket : INT32_MAX;
}

void auto_wait_once(struct auto_waiter *waiter, timeout_t timeout)
{
    condvar_t *changed = waiter->monitor->monitor.cv;

    if (timeout.deadline <= waiter->reached) {
        waiter->result = -E_TIMEOUT;
        return;
    }
    if (waiter->ticket == 0) { /* only before our first sleep can we have changed anything */
        waiter->ticket = take_ticket(waiter->monitor);
        cond_broadcast(changed);
    }
    int result = cond_wait_ranked(changed, waiter->ticket, timeout);
    if (result == -E_TIMEOUT) /* not the end yet: the guard or the deadline may have changed */
        waiter->reached = timeout.deadline;
    else
        waiter->result = result;
}

nanos_t auto_deadline(nanos_t start, nanos_t duration)
{
    if (duration <= 0)
        return NO_WAIT.deadline;
    return duration < TIME_NEVER - start ? start + duration : TIME_NEVER;
}
