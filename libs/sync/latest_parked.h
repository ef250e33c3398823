/* The latest-value holder, lock-free with park: as in <latest_lockfree.h>, but the oldest taker
 * parks, and an update unparks it. So a take may use up the caller's park permit, or leave one.
 *
 * Takers are served in order of arrival. A remove, or a take whose time is up, may get the value
 * ahead of them.
 * Invariant: while a taker is parked, the cell is empty or an unpark is on its way.
 * It belongs to one process. Name it with sync_set_name, and end it with sync_destroy. */
#pragma once

#include <latest_cell.h>
#include <mutex.h>

typedef struct latest_parked {
    mutex_t front; /* held by the oldest taker; the others wait for it */
    struct latest_cell cell;
    int sleeper; /* atomic: the thread that the next update must unpark, or -1 */
} latest_parked_t;

/* These mean what those of <latest_locked.h> do. */
int latest_parked_init(latest_parked_t *holder);
int latest_parked_update(latest_parked_t *holder, intptr_t value);
int latest_parked_remove(latest_parked_t *holder, intptr_t *value);
int latest_parked_take(latest_parked_t *holder, intptr_t *value, timeout_t timeout);
