/* The compare-and-swap cell: one word, which changes only if it is still what the caller expects.
 *
 * It shows what the processor's instruction means, written out under a lock. Unlike a word in a
 * program's memory, it is shared with forked children. No call sleeps, so all are allowed in an
 * interrupt handler. */
#pragma once

#include <sync_object.h>

typedef struct cas_cell {
    sync_object_t object;
    spinlock_t lock; /* guards the value */
    intptr_t value;
} cas_cell_t;

extern const struct sync_type cas_cell_type;

int cas_cell_init(cas_cell_t *cell, intptr_t value);

/* Stores the value that the cell had a moment ago. */
int cas_cell_get(cas_cell_t *cell, intptr_t *value);

/* If the value is `expected`, replaces it with `desired` and returns 1. Otherwise returns 0. */
int cas_cell_swap(cas_cell_t *cell, intptr_t expected, intptr_t desired);
