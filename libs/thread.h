/* Threads, spelled the same in the kernel and in user programs.
 * A thread is known by its id, and only to the threads of its own process. (A program that is
 * built into the kernel counts as a process.) Any other id gives -E_BAD_PROC. */
#pragma once

#include <error.h>
#include <timeout.h>

/* A runnable thread never waits for a CPU that a lower priority is using. */
enum { PRIORITY_MIN = 0, PRIORITY_DEFAULT = 15, PRIORITY_MAX = 30 };

/* Starts `body(arg)` at the caller's own priority. Returns its id, -E_LIMIT or -E_NO_MEM. */
int thread_create(int (*body)(void *), void *arg);

/* Ends the calling thread, as returning from its body does. */
NORETURN void thread_exit(int status);

/* Waits for a thread to end, stores its status unless `status` is NULL, and frees it.
 * -E_DEADLOCK: it is the caller. -E_INVAL: it is detached, or another is joining it. */
int thread_join_timed(int id, int *status, timeout_t timeout);

LIBRARY_INLINE int thread_join(int id, int *status)
{
    return thread_join_timed(id, status, FOREVER);
}

/* Has the thread freed when it ends, without a join. */
int thread_detach(int id);

int thread_self(void);
int thread_set_name(int id, const char *name);
int thread_set_priority(int id, int priority);

/* The priority at which the thread runs now: its own, or one that it has inherited. */
int thread_priority(int id);

/* Lets the other runnable threads of the caller's priority go first. */
int thread_yield(void);

/* Sleeps until the deadline. Returns 0 then, or else -E_INTR or -E_KILLED. */
int thread_sleep(timeout_t timeout);

/* Sleeps until no other thread can run: each has blocked or ended. This is how a test knows that
 * a thread has reached its wait, without sleeping and hoping. */
int thread_settle(void);

/* Sets the thread's interrupt flag. Its present or next interruptible wait clears the flag and
 * returns -E_INTR. Other waits leave the flag alone. */
int thread_interrupt(int id);

/* Returns the thread's interrupt flag, 1 or 0. */
int thread_is_interrupted(int id);

/* Returns the caller's interrupt flag, and clears it. */
int thread_clear_interrupt(void);

/* From now on every wait of the thread returns -E_KILLED, and it is expected to end. */
int thread_kill(int id);

/* Each thread has at most one permit. thread_park takes it, and waits while there is none.
 * thread_unpark supplies it, so an unpark before the park is kept. */
int thread_park(timeout_t timeout);
int thread_unpark(int id);
