/* What the files that implement monitors share. */
#pragma once

#include <monitor.h>
#include <sem_steps.h>

/* How long to wait for the baton when the caller has set no limit. */
static inline timeout_t monitor_patience(const monitor_t *m)
{
    return (timeout_t){.deadline = TIME_NEVER, .flags = m->wait_flags};
}

/* A wait cannot begin outside the monitor, and a try has nothing to wait for. */
static inline bool cond_may_wait(condvar_t *cv, timeout_t timeout)
{
    return sync_is_mine(&cv->owner->object) && timeout.deadline > 0;
}

/* The result of a wait that may not begin. */
int cond_refuse_wait(condvar_t *cv);

/* Finishes a wait that ended with `reason` and not with a signal, and returns its result. */
int cond_give_up(condvar_t *cv, int reason);
