/* What is built on malloc and free. */
#include <errno.h>
#include <runtime.h>
#include <stdlib.h>
#include <string.h>

void *realloc(void *memory, size_t size)
{
    if (!memory)
        return malloc(size);

    size_t used, held = heap_block_size(memory, &used, "realloc");

    if (size <= held && size >= held / 2) {
        heap_use(memory, used, size);
        return memory;
    }

    /* Room to spare, so that growing an array by one item at a time does not copy it each time. */
    void *moved = size > held && size < held + held / 4 ? malloc(held + held / 4) : NULL;

    if (!moved)
        moved = malloc(size);
    if (moved) {
        heap_use(moved, size, size);
        memcpy(moved, memory, size < used ? size : used);
        free(memory);
    }
    return moved;
}

void *calloc(size_t count, size_t size)
{
    size_t total;

    if (__builtin_mul_overflow(count, size, &total)) {
        errno = ENOMEM;
        return NULL;
    }

    void *memory = heap_block_to_fill(total);

    return memory ? memset(memory, 0, total) : NULL;
}

int posix_memalign(void **memory, size_t alignment, size_t size)
{
    if (alignment % sizeof(void *) != 0)
        return EINVAL;

    void *found = aligned_alloc(alignment, size);

    if (!found)
        return errno;
    *memory = found;
    return 0;
}
