/* What the files that implement monitors share. */
#pragma once

#include <monitor.h>
#include <sem_steps.h>

/* Most signals and exits have nobody to hand over to, and never make this call. */
#define up_if_waiting(sem) ASIDE(up_if_waiting, sem)

/* How long to wait for the baton when the caller has set no limit. */
static inline timeout_t monitor_patience(const monitor_t *m)
{
    return timeout_plain(m->wait_flags);
}

/* The second half of down_mutex, for when the monitor is occupied. */
int monitor_queue_at_entry(monitor_t *m);

/* down(&m->mutex) and up(&m->mutex), for a permit that is known to be the baton. Every use of a
 * monitor comes through here, and skipping the general case halves the cost. */
ALWAYS_INLINE int down_mutex(monitor_t *m)
{
    /* LAB 1 */
    down_begin(&m->mutex);
    if (unlikely(m->mutex.value == 0))
        return monitor_queue_at_entry(m);
    observe_request(&m->mutex.object, TIME_NEVER);
    m->mutex.value = 0;
    spin_unlock(&m->mutex.lock);
    sync_hold(&m->object);
    return 0;
}

ALWAYS_INLINE int up_mutex(monitor_t *m)
{
    /* LAB 1 */
    baton_let_go(&m->object);
    spin_lock(&m->mutex.lock);
    if (likely(!wait_queue_wake(&m->mutex.queue)))
        m->mutex.value = 1;
    spin_unlock(&m->mutex.lock);
    return 0;
}

/* Says whether a wait can begin: not outside the monitor, and a try has nothing to wait for. */
static inline bool cond_prepare_wait(condvar_t *cv, timeout_t timeout)
{
    current->has_signal = false;
    return sync_is_mine(&cv->owner->object) && timeout.deadline > 0;
}

/* The result of a wait that may not begin. */
int cond_refuse_wait(condvar_t *cv);

/* Finishes a wait that ended with `reason` and not with a signal, and returns its result. */
int cond_give_up(condvar_t *cv, int reason);

/* Misuse, unless a signal-and-return has just done the leaving. */
int monitor_leave_from_outside(monitor_t *m);

/* cond_signal under the four other disciplines, and under Mesa's. The caller is inside. */
int cond_signal_by_discipline(condvar_t *cv);
int signal_and_continue(condvar_t *cv);

/* For a killed waiter: if a Mesa signal had chosen it, gives that signal to the next waiter. */
void cond_pass_signal_on(condvar_t *cv);
