/* Page tables. A mapping, once made, stays for as long as its address space does. So no CPU ever
 * has to tell another to forget one, and the kernel can rely on a user pointer once checked. */
#pragma once

#include <defs.h>
#include <layout.h>

typedef uint32_t page_entry_t;

enum {
    PAGE_PRESENT = 1 << 0,
    PAGE_WRITABLE = 1 << 1,
    PAGE_USER = 1 << 2,
    PAGE_LARGE = 1 << 7,
    PAGE_BORROWED = 1 << 9, /* ours to define: a module's page or a shared one, not to be freed */
    PAGE_FLAGS = 0xfff,
    TABLE_ENTRIES = 1024,
    TABLE_SPAN = 1 << 22, /* the bytes that one entry of a directory covers */
};

/* The kernel's mappings. Every address space starts as a copy. */
extern page_entry_t kernel_directory[TABLE_ENTRIES];

/* Builds them and turns paging on; the other CPUs need only do the second. */
void paging_init(void);
void paging_enable(void);

static inline void *entry_page(page_entry_t entry)
{
    return (void *)(entry & ~PAGE_FLAGS);
}

/* Whether the processor would let user mode read the byte at `address`, or write it. Only the
 * tables of the user's part have PAGE_USER, and that part has no large pages. */
ALWAYS_INLINE bool paging_user_may(const page_entry_t *directory, uintptr_t address, bool writing)
{
    page_entry_t table = directory[address / TABLE_SPAN];
    unsigned flags = PAGE_PRESENT | PAGE_USER | (writing ? PAGE_WRITABLE : 0);

    return (table & PAGE_USER) &&
           (~((page_entry_t *)entry_page(table))[address / PAGE_SIZE % TABLE_ENTRIES] & flags) == 0;
}

/* The entry that maps `address`. Makes its table if need be, and returns NULL if it cannot. */
page_entry_t *paging_entry(page_entry_t *directory, uintptr_t address);

/* Where the byte at `address` is in physical memory. NULL unless it is mapped with all of `flags`.
 */
void *paging_translate(const page_entry_t *directory, uintptr_t address, unsigned flags);
