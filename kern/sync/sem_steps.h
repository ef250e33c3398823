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

int down_finish(semaphore_t *sem, timeout_t timeout);

static inline void down_cancel(semaphore_t *sem)
{
    spin_unlock(&sem->lock);
}

/* For a thread inside a monitor: `up` on one of its semaphores, but only if a thread is there to
 * take the baton. Says whether one was; if not, the caller is still inside. */
bool up_if_waiting(semaphore_t *sem);

/* Fails the run if the monitor's invariant is false. */
void monitor_check_invariant(monitor_t *m);

/* The caller is inside, and is about to pass the baton on. */
UNTRACKED static inline void baton_let_go(sync_object_t *monitor)
{
    monitor_t *m = container_of(monitor, monitor_t, object);

    if (unlikely(m->invariant))
        monitor_check_invariant(m);
    sync_let_go(monitor);
}

/* The permit of a monitor's semaphore is the baton. These two record who has it, and so who is
 * inside, even when a program works `mutex` and `next` by hand. */
UNTRACKED static inline void permit_taken(semaphore_t *sem)
{
    if (sem->object.whole)
        sync_hold(sem->object.whole);
    else
        observe(EVENT_DOWN, &sem->object, NULL);
}

/* Returns false if the permit is a baton that the caller does not have. */
UNTRACKED static inline bool permit_given(semaphore_t *sem)
{
    sync_object_t *monitor = sem->object.whole;

    if (!monitor)
        observe(EVENT_UP, &sem->object, NULL);
    else if (likely(sync_is_mine(monitor)))
        baton_let_go(monitor);
    else
        return false;
    return true;
}
