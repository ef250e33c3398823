/* A process's handles, or a job's. A handle is a slot's index plus a generation, so one that has
 * been closed does not come to mean the slot's next object. */
#pragma once

#include <system_calls.h>

enum { HANDLE_GENERATIONS = INT32_MAX / HANDLES_MAX };

struct handle_slot {
    int handle;
    sync_object_t *object; /* NULL if the slot is free */
    bool is_inherited;
    int state_at_fork; /* if so, at the first fork that passed it on */
};

/* A zero-filled table is empty. */
struct handle_table {
    spinlock_t lock; /* guards the rest */
    struct handle_slot *slots;
    int capacity;
    int lowest_free; /* no slot below this is free */
    int generation;
};

/* Returns a handle for a new object. -E_LIMIT or -E_NO_MEM. */
int handle_open(struct handle_table *table, sync_object_t *object);

/* The handle's object, with a reference for the caller to drop by sync_put. NULL if it is bad. */
sync_object_t *handle_get(struct handle_table *table, int handle);

int handle_close(struct handle_table *table, int handle);

/* -E_NO_MEM. */
int handles_copy(struct handle_table *from, struct handle_table *to);

/* Nobody else may be using the table. */
void handles_close_all(struct handle_table *table);
