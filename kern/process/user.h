/* User threads' stacks. */
#pragma once

#include <tcb.h>

enum {
    MAIN_STACK = -1
}; /* thread->user_stack of a process's first thread, or of a kernel thread */

uintptr_t user_stack_top(int slot);

/* With sched_lock held: the thread is ending, and another may have its stack. */
void user_stack_free(struct thread *thread);
