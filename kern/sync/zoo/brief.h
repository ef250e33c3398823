/* Two steps shared by the primitives that are brief Hoare monitors (see monitor_init_brief). */
#pragma once

#include <monitor.h>

/* Signals each waiter in turn, oldest first. None of them may wait on `cv` again. The caller gets
 * the monitor back after each, ahead of newcomers, so nobody joins the queue in the meantime. */
static inline void brief_signal_all(condvar_t *cv)
{
    while (cond_has_waiters(cv))
        cond_signal(cv);
}

/* `in_use` for such a primitive's type. A woken thread leaves before its signaller does, and may
 * want to destroy the primitive at once. Passing through the monitor lets the signaller get clear.
 */
static inline bool brief_in_use(void *m)
{
    monitor_enter(m);
    monitor_leave(m);
    return monitor_in_use(m);
}
