/* The system calls that only user programs need. The kernel defines these functions, and the user
 * library has a stub of the same name for each. Addresses are in the caller's memory, and a bad one
 * gives -E_FAULT. Programs use <ulib.h>, <thread.h> or the POSIX headers instead. */
#pragma once

#include <failure.h>
#include <sync_object.h>

enum {
    THREADS_MAX = 3072,    /* in the whole system, counting those not yet joined */
    PROCESSES_MAX = 256,   /* in the whole system, counting those not yet waited for */
    HANDLES_MAX = 8192,    /* in one process */
    ARGUMENTS_SIZE = 2048, /* bytes in a program's arguments, with a pointer to each */

    LARGE_STACKS = 60,
    LARGE_STACK_SIZE = 8128 * 1024, /* of a process's first thread, and of so many more */
    THREAD_STACK_SIZE = 448 * 1024, /* of each further thread */
    WRITE_MAX = 16384,              /* bytes that reach the console in one piece */
};

/* Copies the caller's memory and handles into a new process, whose one thread is a copy of the
 * caller. Returns the child's id, and 0 in the child. */
int sys_fork(void);

/* Replaces the caller's program, which starts at `_start(int argc, char **argv, bool job_shares)`.
 * `argv` ends with NULL. Closes all handles. -E_BUSY if the process has other threads, or the
 * caller holds a lock.
 */
int sys_exec(uintptr_t name, uintptr_t argv);

/* Ends the process, with all its threads. Does not return. */
int sys_exit(int status);

/* Waits for the child `pid` to end, or for any child if `pid` is 0, and returns its id. The status
 * is -E_KILLED after a kill and -E_FAULT after a fault. */
int sys_wait(int pid, int *status, timeout_t timeout);

/* Ends a process of the caller's own job. */
int sys_kill(int pid);
int sys_getpid(void);

/* For the shell alone: runs the program argv[0] as a job of its own, which Ctrl-C or a deadlock
 * stops. Returns how it ended, as an enum failure, when all its processes have. */
int sys_run_job(uintptr_t argv);

/* Adds `size` zero-filled bytes to the end of the heap, and stores where they begin. */
int sys_grow_heap(int size, uintptr_t *start);

/* Writes up to WRITE_MAX bytes with no other output in between. Returns how many. */
int sys_write(uintptr_t buffer, int size);

/* Waits for input and returns up to `size` bytes of it, unedited and not echoed; 0 at its end. */
int sys_read(uintptr_t buffer, int size, timeout_t timeout);

/* Returns a set of CONSOLE_ flags. */
enum { CONSOLE_INPUT_IS_TERMINAL = 1, CONSOLE_OUTPUT_IS_TERMINAL = 2 };
int sys_console_is_terminal(void);

/* What `fail` calls: prints the message and a backtrace, and stops the job. Does not return. */
int sys_fail(int kind, uintptr_t message);

struct thread_info {
    int id, pid, priority;
    char name[NAME_SIZE];
    char state[12];     /* "running", "runnable", "blocked" or "ended" */
    char waits_for[48]; /* if blocked */
};

/* Describes the thread with the lowest id above `after`. -E_BAD_PROC if there is none. */
int sys_thread_info(int after, uintptr_t info);

struct usage {
    int cpus, threads, processes;
    int pages;                      /* in use, apart from the pool of kernel stacks */
    int allocations;                /* by kmalloc, not yet freed */
    unsigned switches, preemptions; /* since boot */
};

/* Fills in a struct usage. */
int sys_usage(uintptr_t usage);

/* Stores the name of the index-th program in NAME_SIZE bytes. -E_NOT_FOUND after the last. */
int sys_program_name(int index, uintptr_t name);

/* Starts a thread at `entry(argument)`, which must not return, on a stack of its own. */
int sys_thread_create(uintptr_t entry, uintptr_t argument);

/* Ends the calling thread; the last one ends the process with status 0. Does not return. */
int sys_thread_exit(int status);

/* Sets the base of the caller's %gs segment, for thread-local storage. A fork keeps it. */
int sys_set_thread_pointer(uintptr_t base);

/* For the C library's own locks. sys_word_wait sleeps if the int at `word` is still `expected`, and
 * may return early. sys_word_wake wakes at least those that sleep on `word`. */
int sys_word_wait(uintptr_t word, int expected);
int sys_word_wake(uintptr_t word);

int sys_time_now(nanos_t *now);
int sys_time_after(nanos_t duration, nanos_t *time);

/* What sync_destroy calls. */
int sys_destroy(uintptr_t object);

/* For the primitives in libs/sync/: the caller has broken a rule, which the string `deed` names.
 * Under the explorer that fails the run, unless the object is forgiving. `object` may be 0. */
int sys_misuse(uintptr_t object, uintptr_t deed);
