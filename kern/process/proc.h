/* Kernel threads under the names that ucore gives them. <thread.h> has the whole set of calls. */
#pragma once

#include <assert.h>
#include <cpu.h>
#include <tcb.h>
#include <thread.h>

#define proc_struct thread

/* Returns the new thread's pid, or an error. All kernel threads share memory, whatever `flags`. */
LIBRARY_INLINE int kernel_thread(int (*body)(void *), void *arg, uint32_t flags)
{
    (void)flags;
    return thread_create(body, arg);
}

/* NULL if there is none. The pointer is good until the thread is joined, or the run ends. */
struct proc_struct *find_proc(int pid);

char *set_proc_name(struct proc_struct *proc, const char *name);

LIBRARY_INLINE void schedule(void)
{
    thread_yield();
}

/* Sleeps for `ticks` hundredths of a second. */
LIBRARY_INLINE int do_sleep(unsigned ticks)
{
    return thread_sleep(timeout_in(ticks * TIME_TICK));
}
