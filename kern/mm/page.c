#include <layout.h>
#include <page.h>
#include <shortage.h>
#include <spinlock.h>
#include <string.h>

enum { PAGES = MEMORY_MAX / PAGE_SIZE };

static spinlock_t lock;              /* guards the rest */
static uint32_t is_free[PAGES / 32]; /* a bit for each page */
static size_t lowest_free = PAGES;   /* no page below this is free */
static int available, total;

static void set_free(size_t first, size_t count, bool free)
{
    for (size_t page = first; page < first + count; page++) {
        uint32_t *word = &is_free[page / 32], bit = 1U << page % 32;

        *word = free ? *word | bit : *word & ~bit;
    }
    available += free ? (int)count : -(int)count;
}

/* The first free page from `page` on, or PAGES. */
static size_t next_free(size_t page)
{
    for (; page < PAGES; page = ROUND_DOWN(page, 32) + 32) {
        uint32_t bits = is_free[page / 32] >> page % 32;

        if (bits)
            return page + __builtin_ctz(bits);
    }
    return PAGES;
}

/* The first of the lowest `count` free pages in a row, or PAGES. */
static size_t find_row(size_t count)
{
    size_t first = lowest_free = next_free(lowest_free);

    for (size_t length = 1; length < count && first < PAGES; length++) {
        size_t next = next_free(first + length);

        if (next != first + length || next == PAGES) {
            first = next;
            length = 0;
        }
    }
    return first;
}

void page_init(uintptr_t start, uintptr_t end)
{
    page_free((void *)start, (end - start) / PAGE_SIZE);
    total = available;
}

void *page_alloc(size_t count)
{
    if (shortage_strikes())
        return NULL;
    core_lock(&lock);
    size_t first = find_row(count);
    if (first < PAGES)
        set_free(first, count, false);
    core_unlock(&lock);
    if (first == PAGES)
        return NULL;
    explore_pages((void *)(first * PAGE_SIZE), count, true);
    return (void *)(first * PAGE_SIZE);
}

void *page_alloc_zeroed(void)
{
    void *page = page_alloc(1);

    return page ? memset(page, 0, PAGE_SIZE) : NULL;
}

void page_free(void *first, size_t count)
{
    size_t page = (uintptr_t)first / PAGE_SIZE;

    explore_pages(first, count, false);
    core_lock(&lock);
    set_free(page, count, true);
    if (page < lowest_free)
        lowest_free = page;
    core_unlock(&lock);
}

int pages_available(void)
{
    return available;
}

bool pages_can_spare(size_t count)
{
    return count + PAGES_FOR_FAULTS <= (size_t)available;
}

int pages_in_use(void)
{
    return total - available;
}
