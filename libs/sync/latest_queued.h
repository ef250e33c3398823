/* The latest-value holder, on the queued synchronizer: to take is to acquire, and to update is to
 * release. Takers are served in order of arrival. A remove, or a take whose time is up, may get the
 * value ahead of them.
 * It belongs to one process. Name it with sync_set_name. */
#pragma once

#include <latest_cell.h>
#include <synchronizer.h>

typedef struct latest_queued {
    synchronizer_t sync;
    struct latest_cell cell;
} latest_queued_t;

/* These mean what those of <latest_locked.h> do. */
int latest_queued_init(latest_queued_t *holder);
int latest_queued_update(latest_queued_t *holder, intptr_t value);
int latest_queued_remove(latest_queued_t *holder, intptr_t *value);
int latest_queued_take(latest_queued_t *holder, intptr_t *value, timeout_t timeout);

/* Misuse if a taker waits: -E_BUSY. */
int latest_queued_destroy(latest_queued_t *holder);
