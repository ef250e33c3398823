/* qsort is a heapsort: it needs no memory, and no input makes it slow. */
#include <explore_hints.h>
#include <stdlib.h>

typedef int compare_t(const void *left, const void *right);

static void swap(char *left, char *right, size_t size)
{
    for (size_t i = 0; i < size; i++) {
        char kept = left[i];

        left[i] = right[i];
        right[i] = kept;
    }
}

/* Moves the item at `index` down until no child of it is greater. */
static void sift(char *items, size_t index, size_t count, size_t size, compare_t *compare)
{
    for (size_t child; (child = 2 * index + 1) < count; index = child) {
        explore_progress(); /* the explorer sees only the comparisons, which may look like a spin */
        if (child + 1 < count && compare(items + child * size, items + (child + 1) * size) < 0)
            child++;
        if (compare(items + child * size, items + index * size) <= 0)
            return;
        swap(items + index * size, items + child * size, size);
    }
}

void qsort(void *items, size_t count, size_t size, compare_t *compare)
{
    for (size_t index = count / 2; index-- > 0;)
        sift(items, index, count, size, compare);
    while (count-- > 1) {
        swap(items, (char *)items + count * size, size);
        sift(items, 0, count, size, compare);
    }
}

void *bsearch(const void *key, const void *items, size_t count, size_t size, compare_t *compare)
{
    for (size_t low = 0, high = count; low < high;) {
        size_t middle = low + (high - low) / 2;
        char *item = (char *)items + middle * size;
        int order = compare(key, item);

        if (order == 0)
            return item;
        if (order < 0)
            high = middle;
        else
            low = middle + 1;
    }
    return NULL;
}
