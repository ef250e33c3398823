/* Passing a monitor's baton on, by an `up` on one of its semaphores. The caller is inside.
 *
 * The paper's threads wait for as long as it takes. Ours can give up: by a time-out, an
 * interruption or a kill. One that does is out of its queue at once, but cannot lower its count
 * from outside. A plain `up` for it would leave the baton where nobody comes for it. So if all who
 * were counted have gone, these two do what a count of 0 would have led to:
 *
 *     raising `next`         raises `mutex` instead
 *     raising a condition    does nothing: the caller stays inside, and gets 0 at once
 *
 * They take an empty queue to mean that all have gone. So a monitor that uses them must make every
 * wait on `next` or on a condition with up_then_down. */
#pragma once

#include <sem.h>

/* The `up` of a thread that is done with the monitor. `raised` is `next` or `mutex`. */
int up_then_leave(semaphore_t *raised);

/* `up(raised)` and `down_timed(awaited, timeout)`, as one step. The caller has its place in the
 * queue of `awaited` before anyone else can run inside, so waiters keep their order. */
int up_then_down(semaphore_t *raised, semaphore_t *awaited, timeout_t timeout);
