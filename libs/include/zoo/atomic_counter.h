/* The atomic counter: a number from 0 to COUNTER_MAX, which threads can wait to see grow.
 *
 * Each waiter sleeps in a queue of its own, kept in a heap by its threshold. A change therefore
 * wakes just those whom it satisfies, lowest threshold first and equals in order of arrival, and
 * they pass even if the value drops again before they run. Only counter_wait_above sleeps; the
 * other calls are allowed in an interrupt handler.
 *
 * Invariant: every threshold in `waiting` is >= value. */
#pragma once

#include <heap.h>
#include <sync_object.h>

#define COUNTER_MAX INT32_MAX

typedef struct atomic_counter {
    sync_object_t object;
    spinlock_t lock; /* guards the fields below */
    int value;
    struct heap waiting; /* each waits for value > its key */
    int waiters;         /* threads that will touch the counter again unless they are woken */
} atomic_counter_t;

extern const struct sync_type atomic_counter_type;

/* Both are misuse if `value` is negative: -E_INVAL. */
int counter_init(atomic_counter_t *counter, int value);
int counter_set(atomic_counter_t *counter, int value);

/* Returns the value a moment ago. */
int counter_get(atomic_counter_t *counter);

/* Adds one and returns the new value. Misuse at COUNTER_MAX: -E_OVERFLOW. */
int counter_increment(atomic_counter_t *counter);

/* Sleeps until the value is greater than `threshold`. */
int counter_wait_above(atomic_counter_t *counter, int threshold, timeout_t timeout);
