/* A map from 64-bit keys to items. The nodes live inside the items, so nothing is allocated.
 * A zero-filled map is empty. Every operation takes O(log n) steps, whatever the keys are. */
#pragma once

#include <defs.h>

struct map_node {
    struct map_node *child[2];
    int64_t key;
    int height; /* the number of nodes on the longest path down from here */
};

struct map {
    struct map_node *root; /* NULL if the map is empty */
};

/* Returns the node that has this key, or NULL. */
struct map_node *map_find(const struct map *map, int64_t key);

/* The key must not be in the map yet. */
void map_insert(struct map *map, struct map_node *node, int64_t key);

/* The node must be in the map. */
void map_remove(struct map *map, struct map_node *node);
