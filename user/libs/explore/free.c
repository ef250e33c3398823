/* The build sends a program's calls of free here. A freed block is kept from the heap for a while:
 * if it were given out again at once, a late use of it would look like a use by its next owner. */
#include <explore_heap.h>
#include <failure.h>
#include <instrument.h>
#include <runtime.h>
#include <stdlib.h>

enum { BLOCK_SIZE_MAX = 1 << 16 }; /* larger ones would use up the memory */

/* These need no lock: the explorer switches threads only at a scheduling point. */
static void *quarantine[QUARANTINE_BLOCKS];
static unsigned added;

void explore_free(void *memory)
{
    if (!memory)
        return;
    size_t size = heap_block_size(memory, "free");

    for (unsigned i = 0; i < added && i < QUARANTINE_BLOCKS; i++)
        if (quarantine[i] == memory)
            fail(FAILURE_MISUSE, "free was given memory that has been freed already");
    explore_freed(memory, size, CALLER);
    if (size <= BLOCK_SIZE_MAX) {
        void *oldest = quarantine[added % QUARANTINE_BLOCKS];

        quarantine[added++ % QUARANTINE_BLOCKS] = memory;
        memory = oldest;
    }
    free(memory);
}
