/* The allocator of physical pages. A page's address is the same in every address space. */
#pragma once

#include <defs.h>

void page_init(uintptr_t start, uintptr_t end);

/* Returns `count` pages in a row, or NULL. Never sleeps. */
void *page_alloc(size_t count);
void *page_alloc_zeroed(void);
void page_free(void *first, size_t count);

int pages_available(void);
int pages_in_use(void);

/* A user stack grows by page faults, and when there is no page for one, its process has to die.
 * So whoever can return an error instead leaves the last few pages alone, and asks this first. */
enum { PAGES_FOR_FAULTS = 64 };
bool pages_can_spare(size_t count);
