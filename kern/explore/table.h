/* A hash table from addresses to small numbers, given out in order from 0. Emptying it takes no
 * time, which matters when that is done for every run. */
#pragma once

#include <explore.h>

struct table_slot {
    uintptr_t key;
    uint32_t generation; /* the slot is empty unless this is the table's */
    int number;
};

struct table {
    struct table_slot *slots; /* twice as many as `capacity` */
    int capacity;             /* a power of two */
    const char *limit;        /* what to say when it is full */
    uint32_t generation;
    int count;
};

static inline void table_reserve(struct table *table, int capacity, const char *limit)
{
    explore_reserve(&table->slots, 2 * capacity * sizeof *table->slots);
    table->capacity = capacity;
    table->limit = limit;
}

static inline void table_empty(struct table *table)
{
    table->generation++;
    table->count = 0;
}

/* The key's slot, or the empty one where it would go. Neighbouring words get neighbouring slots, so
 * that a small program touches few pages. */
ALWAYS_INLINE struct table_slot *table_slot(const struct table *table, uintptr_t key)
{
    uint32_t mask = 2 * table->capacity - 1, index = key / 4 + (key >> 12) * 0x9e37U;

    for (;; index += 0x101) {
        struct table_slot *slot = &table->slots[index & mask];

        if (slot->generation != table->generation || slot->key == key)
            return slot;
    }
}

/* The key's number, or -1. */
ALWAYS_INLINE int table_find(const struct table *table, uintptr_t key)
{
    const struct table_slot *slot = table_slot(table, key);

    return slot->generation == table->generation ? slot->number : -1;
}

/* The key's number. Sets `*is_new` if it had none until now. */
ALWAYS_INLINE int table_add(struct table *table, uintptr_t key, bool *is_new)
{
    struct table_slot *slot = table_slot(table, key);

    if ((*is_new = slot->generation != table->generation)) {
        if (table->count == table->capacity)
            run_stop_at_limit(table->limit);
        *slot = (struct table_slot){key, table->generation, table->count++};
    }
    return slot->number;
}
