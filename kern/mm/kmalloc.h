/* The kernel's allocator of objects. It never sleeps, so it may be called with locks held. */
#pragma once

#include <defs.h>

/* Return NULL when memory is short. kzalloc fills with zeros. */
void *kmalloc(size_t size);
void *kzalloc(size_t size);

/* `memory` may be NULL. */
void kfree(void *memory);

/* The number of allocations not yet freed. */
int kmalloc_count(void);
