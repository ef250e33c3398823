/* Shadow memory. It is laid out like a page table, and made as it is needed. */
#include <inside.h>

/* Small leaves keep the shadow of a small program on few pages, and so cheap to put back. */
enum { LEAVES = PAGE_SIZE / SHADOW_SPAN, CELLS = SHADOW_SPAN / 4 };

static uintptr_t ***directories[RUN_MEMORY_END / TABLE_SPAN];

inline uintptr_t *shadow_cell_if_any(enum plane plane, uintptr_t place)
{
    uintptr_t ***table = place < RUN_MEMORY_END ? directories[place / TABLE_SPAN] : NULL;
    uintptr_t **leaves = table ? table[place / PAGE_SIZE % TABLE_ENTRIES] : NULL;
    uintptr_t *cells = leaves ? leaves[plane * LEAVES + place / SHADOW_SPAN % LEAVES] : NULL;

    return cells ? &cells[place / 4 % CELLS] : NULL;
}

static void *make_if_missing(void *pointer, size_t words)
{
    void **memory = pointer;

    return *memory ? *memory : (*memory = run_alloc(words * sizeof *memory));
}

uintptr_t *shadow_cell(enum plane plane, uintptr_t place)
{
    uintptr_t *cell = shadow_cell_if_any(plane, place);

    if (likely(cell))
        return cell;
    void **table = make_if_missing(&directories[place / TABLE_SPAN], TABLE_ENTRIES);
    void **leaves =
        make_if_missing(&table[place / PAGE_SIZE % TABLE_ENTRIES], PLANE_COUNT * LEAVES);
    uintptr_t *cells =
        make_if_missing(&leaves[plane * LEAVES + place / SHADOW_SPAN % LEAVES], CELLS);

    return &cells[place / 4 % CELLS];
}

void shadow_clear(enum plane plane, uintptr_t address, size_t size)
{
    for (uintptr_t at = address, end = address + size, next; at < end; at = next) {
        uintptr_t *cell = shadow_cell_if_any(plane, physical(at));

        next = ROUND_DOWN(at, SHADOW_SPAN) + SHADOW_SPAN;
        for (uintptr_t word = at / 4; cell && word * 4 < end && word * 4 < next; word++, cell++)
            if (*cell)
                *cell = 0;
    }
}

void *shadow_record(enum plane plane, uintptr_t place, size_t size)
{
    return make_if_missing(shadow_cell(plane, place), (size + 3) / 4);
}
