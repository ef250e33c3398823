/* The latest-value holder, lock-free: update and remove are one atomic exchange each, so they never
 * wait for another thread and make no system call. The price is that nobody wakes a taker: it looks
 * again every LATEST_POLL, and so it is never reported as deadlocked either.
 *
 * Takers are served in order of arrival, and only the oldest polls. A remove, or a take whose time
 * is up, may get the value ahead of them.
 * It belongs to one process. Name it with sync_set_name, and end it with sync_destroy. */
#pragma once

#include <latest_cell.h>
#include <mutex.h>

#define LATEST_POLL MILLISECOND

typedef struct latest_lockfree {
    mutex_t front; /* held by the oldest taker; the others wait for it */
    struct latest_cell cell;
} latest_lockfree_t;

/* These mean what those of <latest_locked.h> do. */
int latest_lockfree_init(latest_lockfree_t *holder);
int latest_lockfree_update(latest_lockfree_t *holder, intptr_t value);
int latest_lockfree_remove(latest_lockfree_t *holder, intptr_t *value);
int latest_lockfree_take(latest_lockfree_t *holder, intptr_t *value, timeout_t timeout);
