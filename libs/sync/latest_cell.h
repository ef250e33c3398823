/* What three of the latest-value holders have in common: one value or none, without a lock.
 * The value and the bit that says it is there share a 64-bit word, so one atomic exchange changes
 * both, and no value has to be set aside to mean "none". A zero-filled cell is empty. */
#pragma once

#include <defs.h>
#include <error.h>

#define LATEST_CELL_FULL ((uint64_t)1 << 32)

struct latest_cell {
    _Alignas(8) uint64_t word;
};

LIBRARY_INLINE void latest_cell_update(struct latest_cell *cell, intptr_t value)
{
    (void)__atomic_exchange_n(&cell->word, LATEST_CELL_FULL | (uint32_t)value, __ATOMIC_SEQ_CST);
}

/* Empties the cell, and stores its value unless `value` is NULL. -E_TIMEOUT if there was none. */
LIBRARY_INLINE int latest_cell_remove(struct latest_cell *cell, intptr_t *value)
{
    uint64_t word = __atomic_exchange_n(&cell->word, 0, __ATOMIC_SEQ_CST);

    if (!(word & LATEST_CELL_FULL))
        return -E_TIMEOUT;
    if (value)
        *value = (intptr_t)word;
    return 0;
}
