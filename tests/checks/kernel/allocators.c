/* The page and object allocators against a model, under seeded random requests. */
#include "../zoo/random.h"

#include <check.h>
#include <kmalloc.h>
#include <layout.h>
#include <page.h>
#include <thread.h>

enum { BLOCKS = 64, STEPS = 2000, ARENA_PAGES = 200 };

struct block {
    uint8_t *memory;
    size_t size;
};

static char *arena;
static bool is_taken[ARENA_PAGES];

/* The model: the lowest `count` free pages in a row. */
static char *first_fit(int count)
{
    for (int page = 0, row = 0; page < ARENA_PAGES; page++) {
        row = is_taken[page] ? 0 : row + 1;
        if (row == count)
            return arena + (page + 1 - count) * PAGE_SIZE;
    }
    return NULL;
}

static void note_pages(const struct block *block, bool taken)
{
    memset(&is_taken[((char *)block->memory - arena) / PAGE_SIZE], taken, block->size);
}

/* Takes every free page, and links them through their first words. */
static void **take_all_pages(void)
{
    void **list = NULL;

    for (size_t count = 1 << 15; count > 0; count /= 2) {
        for (void **row; (row = page_alloc(count)); list = row) {
            row[0] = list;
            row[1] = (void *)count;
        }
    }
    return list;
}

CHECK(pages_come_first_fit_and_freed_neighbours_join, "cpus=1")
{
    struct block blocks[BLOCKS] = {0};
    int available = ARENA_PAGES, refusals = 0;

    arena = page_alloc(ARENA_PAGES);
    void **rest = take_all_pages();
    page_free(arena, ARENA_PAGES);
    for (int step = 0; step < STEPS; step++) {
        struct block *block = &blocks[random_below(BLOCKS)];

        if (block->memory) {
            page_free(block->memory, block->size);
            note_pages(block, false);
            available += block->size;
            block->memory = NULL;
        } else {
            block->size = 1 + random_below(random_below(4) ? 6 : 40);
            block->memory = page_alloc(block->size);
            assert((char *)block->memory == first_fit(block->size));
            refusals += !block->memory;
            if (block->memory) {
                note_pages(block, true);
                available -= block->size;
            }
        }
        assert(pages_available() == available);
    }
    assert(refusals > 0);
    for (int i = 0; i < BLOCKS; i++)
        if (blocks[i].memory)
            page_free(blocks[i].memory, blocks[i].size);
    for (void **next; rest; rest = next) {
        next = rest[0];
        page_free(rest, (size_t)rest[1]);
    }
}

/* Each block is filled with a byte of its own, so two that overlapped would show. */
static void free_intact(struct block *block, uint8_t fill)
{
    if (block->memory && block->size > 0)
        assert(block->memory[0] == fill &&
               memcmp(block->memory, block->memory + 1, block->size - 1) == 0);
    kfree(block->memory);
    block->memory = NULL;
}

static int churn(void *number)
{
    struct block blocks[BLOCKS] = {0};
    int first_fill = (int)number * BLOCKS;

    for (int step = 0; step < STEPS / 4; step++) {
        int i = random_below(BLOCKS);
        size_t size = (1 << random_below(14)) - 1 + random_below(3); /* about each boundary */

        free_intact(&blocks[i], first_fill + i);
        blocks[i] = (struct block){kzalloc(size), size};
        assert(blocks[i].memory && (uintptr_t)blocks[i].memory % 16 == 0);
        assert(size == 0 || (blocks[i].memory[0] == 0 && blocks[i].memory[size - 1] == 0));
        memset(blocks[i].memory, first_fill + i, size);
    }
    for (int i = 0; i < BLOCKS; i++)
        free_intact(&blocks[i], first_fill + i);
    return 0;
}

CHECK(objects_never_overlap_and_their_pages_all_come_back, "")
{
    int ids[4], allocations = kmalloc_count();

    for (int i = 0; i < 4; i++)
        ids[i] = thread_create(churn, (void *)i);
    for (int i = 0; i < 4; i++)
        assert(thread_join(ids[i], NULL) == 0);
    assert(kmalloc_count() == allocations); /* the grader counts the pages */
}

CHECK(an_impossible_size_is_refused, "cpus=1")
{
    assert(!kmalloc(SIZE_MAX) && !kmalloc(SIZE_MAX - PAGE_SIZE) && !kmalloc(MEMORY_MAX - 1));
    assert(!page_alloc(MEMORY_MAX / PAGE_SIZE) && !page_alloc(SIZE_MAX));
}

CHECK(a_leak_is_reported, "cpus=1 fails=leak says=1_allocations")
{
    assert(kmalloc(1));
}
