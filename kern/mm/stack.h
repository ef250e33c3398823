/* Kernel stacks. A freed one stays mapped, and waits in a pool for the next thread. */
#pragma once

#include <defs.h>

/* With sched_lock held: returns the top of a stack, or NULL if memory is short. At most THREADS_MAX
 * may be in use. A thread may free the stack that it is on, if it then switches away without
 * releasing the lock. */
char *stack_alloc(void);
void stack_free(char *top);

/* Maps the first `count` stacks now, and returns false if it cannot. */
bool stack_reserve(int count);

/* With no stack in use but the first: has them given out in order again. */
void stack_reset_pool(void);

int stack_pool_pages(void);

/* Whether a fault at `address` is an overflow of the kernel or user stack that `esp` is on. */
bool stack_is_guard(uintptr_t address, uintptr_t esp);
