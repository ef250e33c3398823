/* The heap.
 *
 * It is a row of blocks, each of which knows its own size and that of the one below, so a freed
 * block merges with its free neighbours at once. Free blocks are kept in lists by size. A header of
 * size 0, marked as used, ends each stretch of memory that came from the kernel.
 * library_lock guards everything here. */
#include <errno.h>
#include <explore_hints.h>
#include <explore_library.h>
#include <memory.h>
#include <runtime.h>
#include <stdlib.h>
#include <system_calls.h>

struct block {
    size_t size_below; /* 0 for the first of a stretch */
    size_t size : 31;  /* with the header; a multiple of ALIGNMENT */
    size_t used : 1;
    struct block *next, **link; /* in a free list; the caller's data begins here */
};

enum {
    ALIGNMENT = 16,
    HEADER = offsetof(struct block, next),
    PAGE = 4096,
    REQUEST_MAX = 1 << 29,
    EXACT_BINS = 16, /* the smallest sizes have a list each, the rest one for each power of two */
    BINS = 32,
};

static struct block *bins[BINS];
static uint32_t filled_bins;
static uintptr_t heap_start, heap_end;

static struct block *block_at(void *base, ptrdiff_t offset)
{
    return (struct block *)((char *)base + offset);
}

static void set_size(struct block *block, size_t size)
{
    block->size = size;
    block_at(block, (ptrdiff_t)size)->size_below = size;
}

static int bin_for(size_t size)
{
    size_t units = size / ALIGNMENT;

    if (units <= EXACT_BINS)
        return (int)units - 1;

    int bin = EXACT_BINS + __builtin_clz(EXACT_BINS) - __builtin_clz(units);

    return bin < BINS ? bin : BINS - 1;
}

static void bin_insert(struct block *block)
{
    int bin = bin_for(block->size);

    block->link = &bins[bin];
    block->next = bins[bin];
    if (block->next)
        block->next->link = &block->next;
    bins[bin] = block;
    filled_bins |= 1U << bin;
}

static void bin_remove(struct block *block)
{
    int bin = bin_for(block->size);

    *block->link = block->next;
    if (block->next)
        block->next->link = block->link;
    if (!bins[bin])
        filled_bins &= ~(1U << bin);
}

static void release(struct block *block)
{
    struct block *above = block_at(block, block->size);
    struct block *below = block_at(block, -(ptrdiff_t)block->size_below);

    block->used = false;
    if (!above->used) {
        bin_remove(above);
        set_size(block, block->size + above->size);
    }
    if (below != block && !below->used) {
        bin_remove(below);
        set_size(below, below->size + block->size);
        block = below;
    }
    bin_insert(block);
}

/* Cuts a used block in two used blocks, and returns the upper. */
static struct block *split(struct block *block, size_t size)
{
    struct block *upper = block_at(block, (ptrdiff_t)size);

    set_size(upper, block->size - size);
    upper->used = true;
    set_size(block, size);
    return upper;
}

/* Gets a free block of at least `size` bytes from the kernel. */
static bool grow(size_t size)
{
    size_t amount = ROUND_UP(size + 2 * ALIGNMENT, PAGE);
    uintptr_t start;

    if (sys_grow_heap((int)amount, &start) < 0)
        return false;

    struct block *block = (struct block *)(start - HEADER); /* the old end, if they adjoin */

    if (start != heap_end) {
        block = (struct block *)(ROUND_UP(start, ALIGNMENT) + HEADER);
        block->size_below = 0;
    }
    if (!heap_start)
        heap_start = start;
    heap_end = ROUND_DOWN(start + amount, ALIGNMENT);
    set_size(block, heap_end - HEADER - (uintptr_t)block);
    block_at(block, block->size)->used = true;
    release(block);
    return true;
}

bool heap_contains(const void *memory, size_t size)
{
    uintptr_t start = (uintptr_t)memory;

    return start >= heap_start && start < heap_end && size <= heap_end - start;
}

static struct block *find(size_t size)
{
    for (uint32_t left = filled_bins & ~0U << bin_for(size); left; left &= left - 1)
        for (struct block *block = bins[__builtin_ctz(left)]; block; block = block->next)
            if (block->size >= size)
                return block;
    return NULL;
}

/* Makes a used block of `size` bytes, with aligned data, out of a free one that has room. */
static struct block *carve(struct block *block, size_t size, size_t alignment)
{
    size_t gap = -((uintptr_t)block + HEADER) & (alignment - 1);

    bin_remove(block);
    block->used = true;
    if (gap > 0) {
        struct block *skipped = block;

        block = split(skipped, gap);
        release(skipped);
    }
    if (block->size > size)
        release(split(block, size));
    return block;
}

static void *refuse(int error)
{
    errno = error;
    return NULL;
}

/* The explorer wants a margin after each block. Its last word says how much is in use. */
static size_t margin(void)
{
    return explore_is_followed() ? BLOCK_MARGIN : 0;
}

static size_t *used_part(struct block *block)
{
    return (size_t *)block_at(block, block->size) - 1;
}

/* Linux maps a large block afresh, and so it holds zeros. */
static void put_to_use(struct block *block, size_t old_size, size_t size)
{
    enum { LARGE = 128 * 1024 };
    volatile uint8_t *memory = (uint8_t *)block + HEADER;

    for (size_t i = old_size; explore_unset_byte() && size < LARGE && i < size; i++)
        memory[i] = explore_unset_byte();
    if (margin())
        *used_part(block) = size;
    explore_allocated((void *)memory, size);
}

static void *allocate(size_t alignment, size_t size, size_t unset_from)
{
    if (alignment == 0 || (alignment & (alignment - 1)))
        return refuse(EINVAL);
    if (size > REQUEST_MAX || alignment > REQUEST_MAX)
        return refuse(ENOMEM);

    size_t needed = ROUND_UP(size + HEADER + margin(), ALIGNMENT);
    size_t room = needed + (alignment > ALIGNMENT ? alignment : 0);
    struct block *block;

    word_lock(&library_lock);
    do
        block = find(room);
    while (!block && grow(room));
    if (block)
        block = carve(block, needed, alignment);
    word_unlock(&library_lock);
    if (!block) {
        explore_caveat("malloc ran out of memory, of which Linux would have had more");
        return refuse(ENOMEM);
    }
    if (!explore_is_format_1()) /* as on Linux, memory that has never been used holds zeros */
        block->next = NULL, block->link = NULL;
    put_to_use(block, unset_from, size);
    return block_at(block, HEADER);
}

void *aligned_alloc(size_t alignment, size_t size)
{
    return allocate(alignment, size, 0);
}

void *malloc(size_t size)
{
    return aligned_alloc(ALIGNMENT, size);
}

void *heap_block_to_fill(size_t size)
{
    return allocate(ALIGNMENT, size, size);
}

/* Takes the lock and returns the block of `memory`, or ends the run if it does not look like one.
 */
static struct block *lock_block(void *memory, const char *caller)
{
    uintptr_t address = (uintptr_t)memory;
    struct block *block = block_at(memory, -HEADER);
    const char *problem = NULL;

    word_lock(&library_lock);
    if (address <= heap_start || address >= heap_end || address % ALIGNMENT != 0)
        problem = "did not come from malloc";
    else if (!block->used)
        problem = "has been freed already";
    else if (block->size > heap_end - address ||
             block_at(block, block->size)->size_below != block->size)
        problem = "has been written to beyond its ends";
    if (problem) {
        word_unlock(&library_lock);
        fail(FAILURE_MISUSE, "%s was given memory that %s", caller, problem);
    }
    return block;
}

void free(void *memory)
{
    if (!memory)
        return;

    struct block *block __attribute__((unused)) = lock_block(memory, "free");

    if ((memory = explore_freeing(memory, block->size - HEADER)))
        release(block_at(memory, -HEADER));
    word_unlock(&library_lock);
}

size_t heap_block_size(void *memory, size_t *used, const char *caller)
{
    struct block *block = lock_block(memory, caller);
    size_t room = block->size - HEADER - margin();

    *used = margin() && *used_part(block) < room ? *used_part(block) : room;
    word_unlock(&library_lock);
    return room;
}

void heap_use(void *memory, size_t old_size, size_t size)
{
    if (margin())
        put_to_use(block_at(memory, -HEADER), old_size, size);
}

void *memory_alloc(size_t size)
{
    return calloc(1, size);
}

void memory_free(void *memory)
{
    free(memory);
}
