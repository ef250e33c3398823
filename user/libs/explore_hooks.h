/* What the library tells the explorer, which does not see the library's own memory accesses. */
#pragma once

#include <stddef.h>
#include <stdint.h>

#ifdef EXPLORE
/* The memory has been freed: what was done to it cannot race with what its next owner does. */
void explore_forget(void *memory, size_t size);

/* The program has freed the memory, at `pc`. Until it is forgotten, any use of it is a failure. */
void explore_freed(void *memory, size_t size, uintptr_t pc);

/* The caller uses hidden state, such as rand's, so its result depends on who came first. */
void explore_shared(const void *state);

/* The caller's loop has moved on, in a way that the explorer cannot see. */
void explore_progress(void);
#else
static inline void explore_progress(void)
{
}

static inline void explore_forget(void *memory __attribute__((unused)),
                                  size_t size __attribute__((unused)))
{
}

static inline void explore_shared(const void *state __attribute__((unused)))
{
}
#endif
