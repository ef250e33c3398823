/* The heap and the map, against arrays. Their heights are checked too: they are why every call of
 * the delay queue and the deadline map takes O(log n) steps. */
#include <check.h>
#include <heap.h>
#include <map.h>

#include "random.h"

enum { NODES = 127, STEPS = 2000 };

static bool present[NODES];

/* Checks the subtree, and returns the length of its right spine. */
static int heap_spine(const struct heap_node *node, const struct heap_node *parent)
{
    if (!node)
        return 0;
    int left = heap_spine(node->child[0], node), right = heap_spine(node->child[1], node);
    assert(node->parent == parent && left >= right && node->spine == right + 1);
    return right + 1;
}

CHECK(heap_agrees_with_its_model, "user cpus=1")
{
    static struct heap_node nodes[NODES];
    static int64_t keys[NODES];
    static int arrivals[NODES];
    struct heap heap = {.arrivals = UINT32_MAX - STEPS / 4}; /* 32 bits would wrap */
    int first = -1;

    for (int step = 0; step < STEPS; step++) {
        int n = first >= 0 && random_below(4) == 0 ? first : random_below(NODES);

        if (present[n]) {
            heap_remove(&heap, &nodes[n]);
        } else {
            keys[n] = (random_below(9) - 4) * (INT64_MAX / 4);
            arrivals[n] = step;
            heap_insert(&heap, &nodes[n], keys[n]);
        }
        present[n] = !present[n];

        first = -1;
        for (int i = 0; i < NODES; i++)
            if (present[i] && (first < 0 || keys[i] < keys[first] ||
                               (keys[i] == keys[first] && arrivals[i] < arrivals[first])))
                first = i;
        assert(heap.root == (first < 0 ? NULL : &nodes[first]));
        heap_spine(heap.root, NULL);
    }
}

/* Checks that the subtree is balanced, and returns its height. */
static int map_height(const struct map_node *node)
{
    if (!node)
        return 0;
    int left = map_height(node->child[0]), right = map_height(node->child[1]);
    assert(left - right <= 1 && right - left <= 1);
    return (left > right ? left : right) + 1;
}

static int64_t key_of(int n)
{
    return (n - NODES / 2) * (1LL << 57); /* all the same in their low 32 bits */
}

CHECK(map_agrees_with_its_model, "user cpus=1")
{
    static struct map_node nodes[NODES];
    struct map map = {0};

    for (int step = 0; step < STEPS; step++) {
        int n = step < 2 * NODES ? step % NODES : random_below(NODES); /* in order at first */

        if (present[n])
            map_remove(&map, &nodes[n]);
        else
            map_insert(&map, &nodes[n], key_of(n));
        present[n] = !present[n];

        for (int i = step % 8; i < NODES; i += 8)
            assert(map_find(&map, key_of(i)) == (present[i] ? &nodes[i] : NULL));
        map_height(map.root);
    }
}
