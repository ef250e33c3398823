/* The helpers of the first release's monitor, in terms of today's. See course/format1.py. */
#pragma once

#include <monitor_internal.h>
#include <sem_steps.h>

static inline timeout_t monitor_patience(const monitor_t *m)
{
    return timeout_plain(m->wait_flags);
}

static inline int down_mutex(monitor_t *m)
{
    return down(&m->mutex);
}

static inline int up_mutex(monitor_t *m)
{
    return up(&m->mutex);
}

static inline bool cond_prepare_wait(condvar_t *cv, timeout_t timeout)
{
    return monitor_is_mine(cv->owner) && timeout.deadline > 0;
}

/* helpers.c has these, unless the submission does. */
int monitor_queue_at_entry(monitor_t *m);
int cond_refuse_wait(condvar_t *cv);
