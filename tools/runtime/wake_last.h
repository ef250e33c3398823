/* For `syncore mutants`, whose rule "wake-last" passes a queue through this before a wake-up. */
#pragma once

#include <spinlock.h>

extern spinlock_t sched_lock;

/* Moves the last waiter to the front. The explorer sees none of this. */
UNTRACKED static inline void put_last_first(wait_queue_t *queue)
{
    core_lock(&sched_lock);
    if (queue->length > 1) {
        list_link_t *last = queue->waiters.prev;

        list_remove(last);
        list_insert_after(&queue->waiters, last);
    }
    core_unlock(&sched_lock);
}

#define LAST_OF_QUEUE(queue)   (put_last_first(queue), (queue))
#define LAST_OF_SEMAPHORE(sem) (put_last_first(&(sem)->queue), (sem))
#define LAST_OF_CONDITION(cv)  (put_last_first(&(cv)->sem.queue), (cv))
