/* The explorer's own memory, which lies above all that the rest of the kernel uses:
 *
 *     MEMORY_MAX       for run_alloc
 *     RUN_MEMORY_END   for explore_reserve, around the addresses of the kernel's stacks */
#include <assert.h>
#include <boot_info.h>
#include <inside.h>
#include <space.h>
#include <string.h>
#include <system_calls.h>
#include <x86.h>

#define STACKS_END (KERNEL_STACKS + ROUND_UP(THREADS_MAX * KERNEL_STACK_SLOT, TABLE_SPAN))

enum { ALIGNMENT = 32, FOR_THE_FIRMWARE = 16 << 20, READ_WRITE = PAGE_PRESENT | PAGE_WRITABLE };

static LASTING uintptr_t reserved, reserved_end;
static uintptr_t allocated = MEMORY_MAX;

void explore_reserve(void *table, size_t size)
{
    void **memory = table;

    if (*memory)
        return;
    size = ROUND_UP(size, PAGE_SIZE);
    if (reserved < STACKS_END && reserved + size > KERNEL_STACKS)
        reserved = STACKS_END;
    if (reserved > reserved_end || size > reserved_end - reserved)
        syncore_panic("no memory for the explorer's tables");
    *memory = (void *)reserved;
    reserved += size;
}

/* A snapshot goes by the dirty bit of each page, so those that a run can use must be small ones. */
static void map_memory(void)
{
    page_entry_t *entries = NULL;

    for (uintptr_t at = RUN_MEMORY_END; at < reserved_end; at += TABLE_SPAN)
        if (at < KERNEL_STACKS || at >= STACKS_END)
            kernel_directory[at / TABLE_SPAN] = at | READ_WRITE | PAGE_LARGE;
    explore_reserve(&entries, RUN_MEMORY_END / PAGE_SIZE * sizeof *entries);
    for (uintptr_t at = TABLE_SPAN; at < RUN_MEMORY_END; at += PAGE_SIZE)
        entries[at / PAGE_SIZE] = at | READ_WRITE;
    for (uintptr_t at = TABLE_SPAN; at < RUN_MEMORY_END; at += TABLE_SPAN)
        kernel_directory[at / TABLE_SPAN] = (uintptr_t)&entries[at / PAGE_SIZE] | READ_WRITE;
    write_cr3(kernel_directory);
}

void memory_start(void)
{
    if (reserved)
        return;
    reserved = RUN_MEMORY_END;
    reserved_end = ROUND_DOWN(boot.memory_end - FOR_THE_FIRMWARE, TABLE_SPAN);
    map_memory();
}

void *run_alloc_uncleared(size_t size)
{
    uintptr_t start = allocated, end = start + ROUND_UP(size, ALIGNMENT);

    if (end > RUN_MEMORY_END)
        run_stop_at_limit("64 MB of records about one run");
    allocated = end;
    for (uintptr_t page = ROUND_UP(start, PAGE_SIZE); page < end; page += PAGE_SIZE)
        snapshot_track_pages((void *)page, 1);
    return (void *)start;
}

void *run_alloc(size_t size)
{
    uint32_t *start = run_alloc_uncleared(size), *end = (uint32_t *)allocated;

    for (uint32_t *word = start; word < end; word += ALIGNMENT / 4)
        word[0] = word[1] = word[2] = word[3] = word[4] = word[5] = word[6] = word[7] = 0;
    return start;
}

bool run_owns(uintptr_t address)
{
    return address >= MEMORY_MAX && address < allocated;
}
