/* Wait queues: the one way to block.
 *
 * A queue belongs to a primitive, whose spinlock the caller holds once the queue is in use. So no
 * thread can join the queue behind the caller's back. One can leave it at any moment, though, by
 * giving up: only the result of wait_queue_wake tells for sure whether there was a waiter. */
#pragma once

#include <heap.h>
#include <spinlock.h>

/* A sleeping thread's place in a queue. It lives on that thread's stack. */
struct waiter {
    list_link_t link;
    struct thread *thread;
    wait_queue_t *queue;
    spinlock_t *lock; /* the one that was released, for the explorer */
    timeout_t timeout;
    struct heap_node timer; /* in the timer queue, unless the deadline is TIME_NEVER */
    int outcome;
};

/* `object` is what reports will say that the waiters are waiting for. */
void wait_queue_init(wait_queue_t *queue, sync_object_t *object);

/* Releases `lock` and sleeps in `queue`, as one step: no wake-up can fall in between.
 * Exactly one thing then claims the waiter, and the result says which:
 *
 *     0             a wake-up (or the queue's error, if the wake-up came from wait_queue_close)
 *     -E_TIMEOUT    the deadline
 *     -E_INTR       an interruption, if the time-out is interruptible
 *     -E_KILLED     a kill
 *     -E_SIGNAL     a POSIX signal, or the like, if a flag of the time-out asks for that
 *
 * Returns with `lock` released, and does not touch the queue once claimed. Misuse in an interrupt
 * handler, or with another spinlock held, unless the time-out is NO_WAIT. */
int wait_block(wait_queue_t *queue, spinlock_t *lock, timeout_t timeout);

/* Wakes the first waiter, and says whether there was one. Allowed in a handler. */
bool wait_queue_wake(wait_queue_t *queue);

/* The same, but returns the thread, or NULL. */
struct thread *wait_queue_wake_first(wait_queue_t *queue);

/* How many waited a moment ago. Only 0 is sure to be true still. */
int wait_queue_length(const wait_queue_t *queue);
bool wait_queue_empty(const wait_queue_t *queue);

/* Moves the first waiter of `from` to the back of `to` without waking it, and returns it, or NULL.
 * From then on it has no deadline and cannot be interrupted. The caller holds the locks of both
 * queues; `to_lock` is the second. */
struct thread *wait_queue_move(wait_queue_t *from, wait_queue_t *to, spinlock_t *to_lock);

/* Ends every wait in the queue, present and future, with `error`. */
void wait_queue_close(wait_queue_t *queue, int error);

/* For the scheduler and the process code, which hold sched_lock. */

/* wait_block for a queue that sched_lock itself guards. Returns with sched_lock held again. */
int wait_block_locked(wait_queue_t *queue, timeout_t timeout);

/* The queue must not be empty. */
struct waiter *wait_queue_first(const wait_queue_t *queue);

/* Takes the waiter out of its queue, and makes its wait return `outcome`. */
void wait_claim(struct waiter *waiter, int outcome);

void wait_claim_all(wait_queue_t *queue, int outcome);

/* Puts the waiter where its new rank belongs in its queue. */
void wait_rerank(struct waiter *waiter, int rank);

/* Defines a queue that sched_lock guards. `what` completes "waits for ...". */
#define WAIT_QUEUE_INITIALIZER(queue, what)                                                        \
    {                                                                                              \
        .waiters = LIST_INITIALIZER((queue).waiters), .purpose = (what)                            \
    }
