/* An AVL tree: a search tree in which the heights of a node's two children differ by at most one.
 * Each function that changes a subtree returns its new root. */
#include <map.h>

enum { LEFT, RIGHT };

static int height_of(const struct map_node *tree)
{
    return tree ? tree->height : 0;
}

static int taller_side(const struct map_node *tree)
{
    return height_of(tree->child[RIGHT]) > height_of(tree->child[LEFT]) ? RIGHT : LEFT;
}

/* By how much the child on `side` is taller than the other. */
static int lean(const struct map_node *tree, int side)
{
    return height_of(tree->child[side]) - height_of(tree->child[!side]);
}

static struct map_node *measure(struct map_node *tree)
{
    tree->height = height_of(tree->child[taller_side(tree)]) + 1;
    return tree;
}

/* Makes the child on `side` the root. The order of the keys stays as it is. */
static struct map_node *lift(struct map_node *tree, int side)
{
    struct map_node *child = tree->child[side];

    tree->child[side] = child->child[!side];
    child->child[!side] = measure(tree);
    return measure(child);
}

/* Restores the balance after one child has grown or shrunk by one. */
static struct map_node *rebalance(struct map_node *tree)
{
    int side = taller_side(tree);

    if (lean(tree, side) <= 1)
        return measure(tree);
    if (lean(tree->child[side], side) < 0)
        tree->child[side] = lift(tree->child[side], !side);
    return lift(tree, side);
}

static int side_for(const struct map_node *tree, int64_t key)
{
    return key > tree->key ? RIGHT : LEFT;
}

static struct map_node *with(struct map_node *tree, struct map_node *node)
{
    if (!tree)
        return node;
    int side = side_for(tree, node->key);
    tree->child[side] = with(tree->child[side], node);
    return rebalance(tree);
}

static struct map_node *without(struct map_node *tree, struct map_node *node)
{
    if (tree != node) {
        int side = side_for(tree, node->key);
        tree->child[side] = without(tree->child[side], node);
        return rebalance(tree);
    }
    if (!node->child[RIGHT])
        return node->child[LEFT];

    struct map_node *successor = node->child[RIGHT];
    while (successor->child[LEFT])
        successor = successor->child[LEFT];
    successor->child[RIGHT] = without(node->child[RIGHT], successor);
    successor->child[LEFT] = node->child[LEFT];
    return rebalance(successor);
}

struct map_node *map_find(const struct map *map, int64_t key)
{
    struct map_node *node = map->root;

    while (node && node->key != key)
        node = node->child[side_for(node, key)];
    return node;
}

void map_insert(struct map *map, struct map_node *node, int64_t key)
{
    *node = (struct map_node){.key = key, .height = 1};
    map->root = with(map->root, node);
}

void map_remove(struct map *map, struct map_node *node)
{
    map->root = without(map->root, node);
}
