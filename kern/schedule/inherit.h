/* Priority inheritance. The waiters in a queue may lend their priority to one thread, its heir.
 * Invariant: a thread's priority is the highest of its base priority and of the priorities of the
 * waiters in the queues of which it is the heir. */
#pragma once

#include <tcb.h>

/* With the queue's own lock held: makes `heir` the heir, or nobody if it is NULL. */
void inherit_set_heir(wait_queue_t *queue, struct thread *heir);

/* With sched_lock held: restores the invariant, after a change to the thread's base priority or to
 * a queue of which it is the heir. */
void inherit_refresh(struct thread *thread);
