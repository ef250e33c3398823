/* The unbounded queue: items come out in the order in which they went in, and only memory limits
 * how many it holds. Takers are served in order of arrival. A Hoare monitor.
 * Invariant: `size` is the length of `items`, and while a taker waits, size == 0. */
#pragma once

#include <monitor.h>

typedef struct unbounded_queue {
    monitor_t monitor;   /* guards the fields below */
    condvar_t not_empty; /* size > 0 */
    list_link_t items;   /* oldest first */
    int size;
} unbounded_queue_t;

extern const struct sync_type unbounded_queue_type;

int unbounded_queue_init(unbounded_queue_t *queue);

/* Adds an item at the back. -E_NO_MEM leaves the queue as it was. */
int unbounded_queue_put(unbounded_queue_t *queue, intptr_t item);

/* Removes the oldest item, and stores it unless `item` is NULL. Sleeps while there is none. */
int unbounded_queue_take(unbounded_queue_t *queue, intptr_t *item, timeout_t timeout);

/* The number of items a moment ago. */
int unbounded_queue_size(unbounded_queue_t *queue);
