/* The deadline map: a map from keys to values, in which an entry can be told to go at a set time.
 *
 * No thread watches the clock. Each call first drops the entries whose time has come, so nobody
 * can see one late. Apart from that a call takes O(log n) steps. A monitor with no conditions.
 * Invariant: `by_key` and `by_time` hold the same `size` entries; an entry with no removal pending
 * has the time TIME_NEVER. */
#pragma once

#include <heap.h>
#include <map.h>
#include <monitor.h>

typedef struct deadline_map {
    monitor_t monitor; /* guards the fields below */
    struct map by_key;
    struct heap by_time;
    int size;
} deadline_map_t;

extern const struct sync_type deadline_map_type;

int deadline_map_init(deadline_map_t *map);

/* Adds the key or replaces its value. A pending removal stays as it is. -E_NO_MEM. */
int deadline_map_put(deadline_map_t *map, intptr_t key, intptr_t value);

/* Stores the key's value unless `value` is NULL. -E_NOT_FOUND if the key is not there. */
int deadline_map_get(deadline_map_t *map, intptr_t key, intptr_t *value);

/* Returns 1 if the key is there, else 0. */
int deadline_map_contains(deadline_map_t *map, intptr_t key);

/* Removes the key at `time`, and not at any time that was set before. So TIME_NEVER calls a
 * removal off. -E_NOT_FOUND if the key is not there. */
int deadline_map_remove_at(deadline_map_t *map, intptr_t key, nanos_t time);

LIBRARY_INLINE int deadline_map_remove_after(deadline_map_t *map, intptr_t key, nanos_t delay)
{
    return deadline_map_remove_at(map, key, timeout_in(delay).deadline);
}

LIBRARY_INLINE int deadline_map_remove(deadline_map_t *map, intptr_t key)
{
    return deadline_map_remove_after(map, key, 0);
}

/* The number of keys a moment ago. */
int deadline_map_size(deadline_map_t *map);
