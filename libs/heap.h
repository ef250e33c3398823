/* A priority queue: the lowest key comes out first, and equal keys in order of arrival.
 * The nodes live inside the items, so nothing is allocated. A zero-filled heap is empty.
 * Inserting and removing take O(log n) steps, in the worst case too. */
#pragma once

#include <defs.h>

struct heap_node {
    struct heap_node *parent, *child[2];
    int64_t key;
    uint64_t arrival;
    int spine; /* the number of nodes on the path that goes right from here */
};

struct heap {
    struct heap_node *root; /* the first to come out, or NULL */
    uint64_t arrivals;
};

void heap_insert(struct heap *heap, struct heap_node *node, int64_t key);

/* Removes any node that is in the heap, not only the root. */
void heap_remove(struct heap *heap, struct heap_node *node);
