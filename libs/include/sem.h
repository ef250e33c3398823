/* The counting semaphore.
 *
 * Waiters are served in order of arrival, unless they give ranks. `up` hands its permit straight to
 * the first of them, so a newcomer cannot take it first.
 * Invariant: value >= 0, and while anyone waits, value == 0. */
#pragma once

#include <sync_object.h>

#define SEM_VALUE_MAX INT32_MAX

typedef struct semaphore {
    sync_object_t object;
    spinlock_t lock; /* guards the fields below */
    int value;
    wait_queue_t queue;
} semaphore_t;

extern const struct sync_type semaphore_type;

/* Misuse if `value` is negative: -E_INVAL. */
int sem_init(semaphore_t *sem, int value);

/* Takes a permit. Sleeps while there is none. */
int down(semaphore_t *sem);
int down_timed(semaphore_t *sem, timeout_t timeout);

/* Takes a permit if there is one, and says whether it did. Allowed in an interrupt handler. */
LIBRARY_INLINE bool try_down(semaphore_t *sem)
{
    return down_timed(sem, NO_WAIT) == 0;
}

/* Gives a permit. Allowed in an interrupt handler. Misuse at SEM_VALUE_MAX: -E_OVERFLOW. */
int up(semaphore_t *sem);

/* The number of permits, and the number of waiters, a moment ago. */
int sem_value(semaphore_t *sem);
int sem_waiters(semaphore_t *sem);
