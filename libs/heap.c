/* A leftist heap. A node's spine is the path that goes right from it, and a right child's spine is
 * never longer than the left child's. So every spine is short, and all the work is done by merging
 * two of them. */
#include <heap.h>

enum { LEFT, RIGHT };

static bool comes_before(const struct heap_node *a, const struct heap_node *b)
{
    return a->key != b->key ? a->key < b->key : a->arrival < b->arrival;
}

static int spine_of(const struct heap_node *node)
{
    return node ? node->spine : 0;
}

/* Puts the child with the shorter spine on the right. Says whether the node's spine changed. */
static bool rebalance(struct heap_node *node)
{
    struct heap_node *left = node->child[LEFT], *right = node->child[RIGHT];
    int before = node->spine;

    if (spine_of(left) < spine_of(right)) {
        node->child[LEFT] = right;
        node->child[RIGHT] = left;
    }
    node->spine = spine_of(node->child[RIGHT]) + 1;
    return node->spine != before;
}

/* Makes one tree of two, either of which may be empty, and hangs it under `parent`. */
static struct heap_node *merge(struct heap_node *a, struct heap_node *b, struct heap_node *parent)
{
    if (!a || (b && comes_before(b, a))) {
        struct heap_node *first = b;
        b = a;
        a = first;
    }
    if (b) {
        a->child[RIGHT] = merge(a->child[RIGHT], b, a);
        rebalance(a);
    }
    if (a)
        a->parent = parent;
    return a;
}

void heap_insert(struct heap *heap, struct heap_node *node, int64_t key)
{
    *node = (struct heap_node){.key = key, .arrival = heap->arrivals++, .spine = 1};
    heap->root = merge(heap->root, node, NULL);
}

void heap_remove(struct heap *heap, struct heap_node *node)
{
    struct heap_node *parent = node->parent;
    struct heap_node *rest = merge(node->child[LEFT], node->child[RIGHT], parent);

    if (!parent)
        heap->root = rest;
    else
        parent->child[parent->child[RIGHT] == node] = rest;
    while (parent && rebalance(parent))
        parent = parent->parent;
}
