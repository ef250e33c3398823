#include <assert.h>
#include <explore_hooks.h>
#include <layout.h>
#include <page.h>
#include <paging.h>
#include <system_calls.h>
#include <x86.h>

#define CR0_PAGING        0x80000000U
#define CR0_WRITE_PROTECT 0x00010000U /* read-only pages are so for the kernel too */
#define CR0_FPU_ERRORS    0x00000020U /* a floating-point error is an exception */
#define CR4_LARGE_PAGES   0x00000010U
#define CR4_SSE           0x00000600U /* we save its registers, and handle its exceptions */

enum { READ_WRITE = PAGE_PRESENT | PAGE_WRITABLE, PAGE_UNCACHED = 1 << 4 };

extern char kernel_start[], kernel_read_only_end[];

LASTING page_entry_t kernel_directory[TABLE_ENTRIES] __attribute__((aligned(PAGE_SIZE)));

page_entry_t *paging_entry(page_entry_t *directory, uintptr_t address)
{
    page_entry_t *slot = &directory[address / TABLE_SPAN];

    if (!*slot) {
        void *table = page_alloc_zeroed();

        if (!table)
            return NULL;
        *slot = (uintptr_t)table | READ_WRITE | (address >= USER_START ? PAGE_USER : 0);
    }
    page_entry_t *entry = (page_entry_t *)entry_page(*slot) + address / PAGE_SIZE % TABLE_ENTRIES;

    explore_remapping(directory, entry, address);
    return entry;
}

void *paging_translate(const page_entry_t *directory, uintptr_t address, unsigned flags)
{
    page_entry_t entry = directory[address / TABLE_SPAN];
    uintptr_t offset = address % TABLE_SPAN;

    if (entry && !(entry & PAGE_LARGE)) {
        entry = ((page_entry_t *)entry_page(entry))[offset / PAGE_SIZE];
        offset %= PAGE_SIZE;
    }
    flags |= PAGE_PRESENT;
    return (entry & flags) == flags ? (char *)entry_page(entry) + offset : NULL;
}

void paging_init(void)
{
    for (uintptr_t at = PAGE_SIZE; at < TABLE_SPAN; at += PAGE_SIZE) {
        bool read_only = at >= (uintptr_t)kernel_start && at < (uintptr_t)kernel_read_only_end;

        *paging_entry(kernel_directory, at) = at | (read_only ? PAGE_PRESENT : READ_WRITE);
    }
    for (uintptr_t at = TABLE_SPAN; at < MEMORY_MAX; at += TABLE_SPAN)
        kernel_directory[at / TABLE_SPAN] = at | READ_WRITE | PAGE_LARGE;
    kernel_directory[DEVICES / TABLE_SPAN] = DEVICES | READ_WRITE | PAGE_LARGE | PAGE_UNCACHED;

    /* The tables for stacks are made now, so that every copy of the directory shares them. */
    for (uintptr_t at = 0; at < THREADS_MAX * KERNEL_STACK_SLOT; at += TABLE_SPAN)
        assert(paging_entry(kernel_directory, KERNEL_STACKS + at));
    paging_enable();
}

void paging_enable(void)
{
    uint32_t cr0;

    write_cr3(kernel_directory);
    __asm__ volatile("movl %0, %%cr4" : : "r"(CR4_LARGE_PAGES | CR4_SSE));
    __asm__ volatile("movl %%cr0, %0" : "=r"(cr0));
    cr0 |= CR0_PAGING | CR0_WRITE_PROTECT | CR0_FPU_ERRORS;
    __asm__ volatile("movl %0, %%cr0; fninit" : : "r"(cr0) : "memory");
}
