/* The latest-value holder, by lock and condition: it holds one value or none, and a new value
 * overwrites an old one that nobody took. Takers are served in order of arrival. A Hoare monitor.
 * <latest_lockfree.h>, <latest_parked.h> and <latest_queued.h> do the same job in other ways.
 * Invariant: while a taker waits, !full. */
#pragma once

#include <monitor.h>

typedef struct latest_locked {
    monitor_t monitor; /* guards the fields below */
    condvar_t filled;  /* full */
    bool full;
    intptr_t value;
} latest_locked_t;

extern const struct sync_type latest_locked_type;

int latest_locked_init(latest_locked_t *holder);
int latest_locked_update(latest_locked_t *holder, intptr_t value);

/* Empties the holder, and stores its value unless `value` is NULL. Sleeps while there is none. */
int latest_locked_take(latest_locked_t *holder, intptr_t *value, timeout_t timeout);

/* The same as a try: -E_TIMEOUT if there is none. */
LIBRARY_INLINE int latest_locked_remove(latest_locked_t *holder, intptr_t *value)
{
    return latest_locked_take(holder, value, NO_WAIT);
}
