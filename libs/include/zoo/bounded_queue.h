/* The bounded queue: a ring that holds exactly `capacity` items, first in, first out. Putters are
 * served in order of arrival, and so are takers. A Hoare monitor.
 * Invariant: 0 <= size <= capacity. While a taker waits, size == 0. While a putter waits,
 * size == capacity. Nobody waits once the queue is closed. */
#pragma once

#include <monitor.h>

enum {
    BOUNDED_QUEUE_CAN_PUT,  /* size < capacity || closed */
    BOUNDED_QUEUE_CAN_TAKE, /* size > 0 || closed */
    BOUNDED_QUEUE_CONDITIONS
};

typedef struct bounded_queue {
    monitor_t monitor; /* guards the fields below */
    condvar_t cv[BOUNDED_QUEUE_CONDITIONS];
    intptr_t *ring;
    int capacity;
    int oldest; /* the items are the `size` slots from here on, round the ring */
    int size;
    bool closed;
} bounded_queue_t;

extern const struct sync_type bounded_queue_type;

/* Allocates the ring: -E_NO_MEM. Misuse if `capacity` is less than 1: -E_INVAL. */
int bounded_queue_init(bounded_queue_t *queue, int capacity);

/* Adds an item at the back. Sleeps while the queue is full. -E_CLOSED once it is closed. */
int bounded_queue_put(bounded_queue_t *queue, intptr_t item, timeout_t timeout);

/* Removes the oldest item, and stores it unless `item` is NULL. Sleeps while there is none.
 * -E_CLOSED once the queue is both closed and empty. */
int bounded_queue_take(bounded_queue_t *queue, intptr_t *item, timeout_t timeout);

/* The same as tries: -E_TIMEOUT if the queue is full, or empty. */
LIBRARY_INLINE int bounded_queue_offer(bounded_queue_t *queue, intptr_t item)
{
    return bounded_queue_put(queue, item, NO_WAIT);
}

LIBRARY_INLINE int bounded_queue_poll(bounded_queue_t *queue, intptr_t *item)
{
    return bounded_queue_take(queue, item, NO_WAIT);
}

/* The number of items a moment ago. */
int bounded_queue_size(bounded_queue_t *queue);

/* Ends every wait with -E_CLOSED. What is left can still be taken. Closing again does nothing. */
int bounded_queue_close(bounded_queue_t *queue);
