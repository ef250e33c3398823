/* What monitors need from the semaphore besides `down` and `up`. */
#pragma once

#include <monitor.h>
#include <object.h>
#include <wait.h>

/* `down` in two halves, with an `up` on another semaphore in between:
 *
 *     down_begin(&a);
 *     up(&b);
 *     down_finish(&a, FOREVER);
 *
 * With a plain `up(&b); down(&a)` we could be preempted in the middle, and the thread that we have
 * just let go could get into a's queue ahead of us. down_begin takes a's spinlock, which keeps our
 * place. down_cancel goes instead of down_finish if there turns out to be no need to wait. */
static inline void down_begin(semaphore_t *sem)
{
    spin_lock(&sem->lock);
}

int down_finish_plain(semaphore_t *sem, int flags);
int down_finish_general(semaphore_t *sem, timeout_t timeout);

ALWAYS_INLINE int down_finish(semaphore_t *sem, timeout_t timeout)
{
    if (timeout_is_plain(timeout))
        return down_finish_plain(sem, timeout.flags);
    return down_finish_general(sem, timeout);
}

static inline void down_cancel(semaphore_t *sem)
{
    spin_unlock(&sem->lock);
}

/* For a thread inside a monitor: `up` on one of its semaphores, but only if a thread is there to
 * take the baton. Says whether one was; if not, the caller is still inside. */
bool up_if_waiting(semaphore_t *sem);

/* Fails the run if the monitor's invariant is false, and otherwise returns 0. */
int monitor_check_invariant(monitor_t *m);

/* The caller is inside, and is about to pass the baton on. */
UNTRACKED static inline void baton_let_go(sync_object_t *monitor)
{
    monitor_t *m = container_of(monitor, monitor_t, object);

    if (unlikely(m->invariant))
        (void)ASIDE(monitor_check_invariant, m);
    sync_let_go(monitor);
}

/* The permit of a monitor's semaphore is the baton. */
UNTRACKED static inline bool is_baton(const semaphore_t *sem)
{
    return unlikely(sem->object.whole);
}

/* This and permit_given record who has the baton, and so who is inside, even when a program works
 * `mutex` and `next` by hand. */
UNTRACKED static inline void permit_taken(semaphore_t *sem)
{
    if (sem->object.whole)
        sync_hold(sem->object.whole);
    else
        observe(EVENT_DOWN, &sem->object, NULL);
}

/* baton_let_go, if the caller has the baton. Says whether it had. */
bool baton_let_go_if_mine(semaphore_t *sem);

/* Returns false if the permit is a baton that the caller does not have. */
UNTRACKED static inline bool permit_given(semaphore_t *sem)
{
    if (is_baton(sem))
        return ASIDE(baton_let_go_if_mine, sem);
    observe(EVENT_UP, &sem->object, NULL);
    return true;
}
