/* The store's memory. A freed block waits for the next request of its size. */
#include <posix/store/store.h>
#include <string.h>

enum { BLOCK_MIN = 16, RECORD_HEADER = 8 };

size_t block_size_for(size_t size)
{
    return size <= BLOCK_MIN ? BLOCK_MIN : 2U << (31 - __builtin_clz(size - 1));
}

void *block_new(size_t size)
{
    void **list = &store->free_blocks[__builtin_ctz(size)], **block = *list;

    if (block) {
        *list = *block;
        return memset(block, 0, size);
    }

    size_t alignment = size < PAGE ? BLOCK_MIN : PAGE;
    size_t start = ROUND_UP(store->used, alignment);

    if (size > SHARED_SIZE - start)
        return NULL;
    store->used = start + size;
    return (char *)store + start;
}

void block_free(void *block, size_t size)
{
    void **list = &store->free_blocks[__builtin_ctz(size)];

    *(void **)block = *list;
    *list = block;
}

void *record_new(size_t size)
{
    size_t whole = block_size_for(RECORD_HEADER + size);
    size_t *block = block_new(whole);

    if (!block)
        return NULL;
    *block = whole;
    return (char *)block + RECORD_HEADER;
}

void record_free(void *record)
{
    size_t *block = (size_t *)((char *)record - RECORD_HEADER);

    block_free(block, *block);
}
