/* Allocation for code that is compiled for both sides: kmalloc in the kernel, malloc in a user
 * program. */
#pragma once

#include <string.h> /* which is what <memory.h> means to programs from other systems */

/* Returns `size` zero-filled bytes, or NULL. Never sleeps in the kernel. */
void *memory_alloc(size_t size);
void memory_free(void *memory);
