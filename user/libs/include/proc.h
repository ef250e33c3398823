/* ucore's names for kernel threads, so that code written for its kernel also runs as a user
 * program. A pid here is the id of <thread.h>. */
#pragma once

#include <assert.h>
#include <sync_object.h>
#include <thread.h>

#define panic(...) syncore_panic(__VA_ARGS__)

struct proc_struct {
    int pid;
    char name[NAME_SIZE];
    struct proc_struct *next_found; /* for find_proc */
};

/* Returns the new thread's pid, or an error. All threads share memory, whatever `flags`.
 * From then on the program ends as it would in the kernel: not when main returns 0, but when all
 * its threads have ended. */
int kernel_thread(int (*body)(void *), void *arg, uint32_t flags);

/* NULL if there is none. */
struct proc_struct *find_proc(int pid);

#define current find_proc(thread_self())

char *set_proc_name(struct proc_struct *proc, const char *name);
void schedule(void);

/* Sleeps for `ticks` hundredths of a second. */
int do_sleep(unsigned ticks);
