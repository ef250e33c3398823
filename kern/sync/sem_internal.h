/* The semaphore's calls that are only for the kernel's own primitives.
 *
 * In this folder, `LAB n` marks the code that lab n leaves for you to write; its handout has a gap
 * there instead. A line that begins `observe` is no part of the algorithm: it feeds traces, and the
 * warning that locks are taken in opposite orders (timed waits are let off).
 * <timeout.h> explains FOREVER, deadlines and ranks. */
#pragma once

#include <sem.h>

/* `down_timed`, for a caller that holds sem->lock. Releases the lock.
 *
 * Whoever holds the lock is as good as in the queue: nobody of its rank can get in ahead of it, and
 * no `up` can miss it. So a thread can let another go, and then wait, without losing its place:
 * see up_then_down in baton.c. */
int down_locked(semaphore_t *sem, timeout_t timeout);

/* For a thread inside a monitor: `up` on one of its semaphores, but only if a thread is there to
 * take the permit. Says whether one was; if not, the caller is still inside. */
bool up_if_waiting(semaphore_t *sem);

/* Bookkeeping, in permit.c, which the textbooks do without. These record that the caller has
 * just got a permit, or is about to give one. That feeds traces and reports, and tells a monitor
 * who is inside it: permit_given checks the invariant and gives up the caller's place there, and
 * permit_taken takes it. A caller of up_if_waiting is inside, so only `up` need look at the result:
 * permit_given returns false if the semaphore is a monitor's, and the caller is not inside. For any
 * other it only notes the call in the trace, so there is nothing to undo if that `up` overflows. */
void permit_taken(semaphore_t *sem);
bool permit_given(semaphore_t *sem);
