/* The helpers of the first release's semaphore, in terms of today's. See course/format1.py. */
#pragma once

#include <monitor.h>
#include <object.h>
#include <sem_internal.h>
#include <tuning.h>
#include <wait.h>

/* A lab 1 submission defines this, and so takes the place of ours. */
#define down_finish_general down_locked

static inline void down_begin(semaphore_t *sem)
{
    spin_lock(&sem->lock);
}

static inline int down_finish(semaphore_t *sem, timeout_t timeout)
{
    return down_locked(sem, timeout);
}

static inline void down_cancel(semaphore_t *sem)
{
    spin_unlock(&sem->lock);
}

UNTRACKED static inline bool is_baton(const semaphore_t *sem)
{
    return sem->object.whole != NULL;
}

static inline int monitor_check_invariant(monitor_t *m)
{
    if (m->invariant && !m->invariant(m->state)) {
        report_invariant(&m->object);
        report_end_and_halt();
    }
    return 0;
}

static inline void baton_let_go(sync_object_t *monitor)
{
    permit_given(&container_of(monitor, monitor_t, object)->mutex);
}

/* helpers.c has these, unless the submission does. */
int down_finish_plain(semaphore_t *sem, int flags);
bool baton_let_go_if_mine(semaphore_t *sem);
