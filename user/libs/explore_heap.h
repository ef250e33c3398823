/* What the heap tells the explorer, which does not see the library's own memory accesses. */
#pragma once

#include <stddef.h>
#include <stdint.h>

#ifdef EXPLORE
/* The memory has been freed: what was done to it cannot race with what its next owner does. */
void explore_forget(void *memory, size_t size);

/* The program has freed the memory, at `pc`. Until it is forgotten, any use of it is a failure. */
void explore_freed(void *memory, size_t size, uintptr_t pc);
#else
static inline void explore_forget(void *memory __attribute__((unused)),
                                  size_t size __attribute__((unused)))
{
}
#endif
