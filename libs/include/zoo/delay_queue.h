/* The delay queue: each item has a time, and cannot be taken before it. Items come out earliest
 * first, and ties in order of arrival. Every call takes O(log n) steps. A Hoare monitor.
 *
 * Takers are served in order of arrival. Only the oldest, the front taker, watches the clock; the
 * others sleep until it leaves, with an item or without. The queue is *ready* when a take need
 * not wait: the earliest entry is due, or the queue is closed and empty.
 *
 * Invariant: `by_time` and `by_id` hold the same `size` entries. While any taker waits, has_front.
 * The front taker never sleeps past the time of the earliest entry. */
#pragma once

#include <heap.h>
#include <map.h>
#include <monitor.h>

enum {
    DELAY_QUEUE_FRONT_FREE, /* !has_front */
    DELAY_QUEUE_CHANGED,    /* the earliest entry has changed, or the queue has been closed */
    DELAY_QUEUE_CAUGHT_UP,  /* !has_front || !ready */
    DELAY_QUEUE_CONDITIONS
};

/* Names an entry of one queue. It is never 0 and never used twice, so a stale one does no harm. */
typedef int64_t delay_id_t;

typedef struct delay_queue {
    monitor_t monitor; /* guards the fields below */
    condvar_t cv[DELAY_QUEUE_CONDITIONS];
    struct heap by_time;
    struct map by_id;
    delay_id_t last_id;
    int size;
    bool has_front;
    bool closed;
} delay_queue_t;

extern const struct sync_type delay_queue_type;

/* In all these calls, `id` and `item` may be NULL if the caller does not want them stored. */

int delay_queue_init(delay_queue_t *queue);

/* Adds an item that is due at `time`, such as time_after(SECOND). -E_NO_MEM or -E_CLOSED. */
int delay_queue_put(delay_queue_t *queue, intptr_t item, nanos_t time, delay_id_t *id);

/* Removes the earliest item. Sleeps until there is one and it is due. -E_CLOSED once the queue is
 * both closed and empty. */
int delay_queue_take(delay_queue_t *queue, intptr_t *item, timeout_t timeout);

/* Removes that entry, or the earliest, whether it is due or not. -E_NOT_FOUND if there is none. */
int delay_queue_cancel(delay_queue_t *queue, delay_id_t id, intptr_t *item);
int delay_queue_cancel_earliest(delay_queue_t *queue, intptr_t *item);

/* The number of entries a moment ago, due or not. */
int delay_queue_size(delay_queue_t *queue);

/* Refuses every later put. What is left still comes out at its time. */
int delay_queue_close(delay_queue_t *queue);
