/* A user program cannot turn interrupts off. Here ucore's two calls take and release one re-entrant
 * lock, which keeps out every other thread that uses them. As in the kernel, others get in while
 * the holder is in schedule or do_sleep. Any other wait keeps them out. */
#pragma once

#include <defs.h>

/* Returns whether this is the outermost level. */
bool interrupts_lock(void);
void interrupts_unlock(void);

#define local_intr_save(flag)    ((void)((flag) = interrupts_lock()))
#define local_intr_restore(flag) ((void)(flag), interrupts_unlock())
