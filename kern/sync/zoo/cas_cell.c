#include <cas_cell.h>

#include <object.h>
#include <spinlock.h>

const struct sync_type cas_cell_type = {
    .name = "compare-and-swap cell",
    .size = sizeof(cas_cell_t),
};

int cas_cell_init(cas_cell_t *cell, intptr_t value)
{
    *cell = (cas_cell_t){.value = value};
    sync_object_init(&cell->object, &cas_cell_type);
    return 0;
}

int cas_cell_get(cas_cell_t *cell, intptr_t *value)
{
    spin_lock(&cell->lock);
    *value = cell->value;
    spin_unlock(&cell->lock);
    return 0;
}

int cas_cell_swap(cas_cell_t *cell, intptr_t expected, intptr_t desired)
{
    spin_lock(&cell->lock);
    bool equal = cell->value == expected;
    if (equal)
        cell->value = desired;
    spin_unlock(&cell->lock);
    return equal;
}
