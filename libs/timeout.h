/* Time, and the one argument that says how long a blocking call is prepared to wait.
 *
 *     down_timed(&sem, FOREVER);
 *     down_timed(&sem, NO_WAIT);                           a try
 *     down_timed(&sem, timeout_in(5 * MILLISECOND));       for a duration; zero is a try
 *     down_timed(&sem, timeout_at(deadline));              until a time
 *     down_timed(&sem, timeout_interruptible(FOREVER));    thread_interrupt ends it too
 *
 * A call that need not wait succeeds, whatever its time-out. One that gives up returns
 * -E_TIMEOUT, -E_INTR or -E_KILLED, and has taken nothing. A timeout_t holds a deadline, not a
 * duration, so a loop can pass the same one again and again.
 *
 * thread_interrupt and thread_kill are one thread's requests to another, and have nothing to do
 * with the hardware's interrupts. Both end a wait. A killed thread is not stopped on the spot: it
 * returns through the calls that it is in, which must leave their objects sound. */
#pragma once

#include <defs.h>

/* Nanoseconds: a duration, or the time since boot. It would wrap after 292 years. */
typedef int64_t nanos_t;

#define MICROSECOND ((nanos_t)1000)
#define MILLISECOND (1000 * MICROSECOND)
#define SECOND      (1000 * MILLISECOND)
#define TIME_NEVER  INT64_MAX

/* The unit of do_sleep and of sleep from <ulib.h>. */
#define TIME_TICK (10 * MILLISECOND)

enum {
    WAIT_INTERRUPTIBLE = 1,
    WAIT_UNKILLABLE = 2,   /* for the kernel's own short waits; ignored from user programs */
    WAIT_SPURIOUS = 4,     /* likewise internal: the explorer may end this wait for no reason */
    WAIT_SIGNALS = 8,      /* a signal ends the wait, with -E_SIGNAL: see <posix_calls.h> */
    WAIT_ENDINGS = 16,     /* so does the end of another process */
    WAIT_LAST_RESORT = 32, /* a watchdog's: in the explorer it runs out only if no thread can run */
    WAIT_USERS_FLAGS = WAIT_INTERRUPTIBLE | WAIT_SIGNALS | WAIT_ENDINGS | WAIT_LAST_RESORT,
};

typedef struct {
    nanos_t deadline;
    int flags;
    int rank; /* a waiter queues ahead of those with a higher rank; 0 unless stated */
} timeout_t;

#define FOREVER ((timeout_t){.deadline = TIME_NEVER})
#define NO_WAIT ((timeout_t){.deadline = 0})

/* The time since boot. It never goes back, on any CPU. */
nanos_t time_now(void);

/* The time `duration` from now, or TIME_NEVER if that cannot be represented. */
nanos_t time_after(nanos_t duration);

LIBRARY_INLINE timeout_t timeout_at(nanos_t deadline)
{
    return (timeout_t){.deadline = deadline};
}

LIBRARY_INLINE timeout_t timeout_in(nanos_t duration)
{
    return timeout_at(duration > 0 ? time_after(duration) : 0);
}

LIBRARY_INLINE timeout_t timeout_interruptible(timeout_t timeout)
{
    timeout.flags |= WAIT_INTERRUPTIBLE;
    return timeout;
}
