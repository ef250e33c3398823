/* The automatic monitor has no conditions and no signals. A thread says what it is waiting for:
 *
 *     auto_enter(&m);
 *     auto_wait(&m, parked < bays);
 *     parked++;
 *     auto_leave(&m);
 *
 * The state can only have changed when a thread leaves, or begins a wait after doing some work. At
 * those two moments every waiter rechecks its guard, in order of arrival. One that finds its guard
 * still false has changed nothing, and goes back to sleep without waking the others.
 *
 * A guard is evaluated inside the monitor, any number of times. It must depend only on what the
 * monitor protects, and change nothing. The error codes are those of <monitor.h>, and `monitor`
 * may be given to monitor_set_invariant. */
#pragma once

#include <monitor.h>

typedef struct auto_monitor {
    monitor_t monitor; /* Mesa, with one condition: "the state may have changed" */
    int last_ticket;   /* of the latest wait; guarded by the monitor */
} auto_monitor_t;

int auto_init(auto_monitor_t *m);
int auto_enter(auto_monitor_t *m);
int auto_enter_timed(auto_monitor_t *m, timeout_t timeout);
int auto_leave(auto_monitor_t *m);

/* Each of these waits until `guard` holds and yields 0, at once if it holds already. If the time is
 * up first, it yields -E_TIMEOUT, and the guard is false. The limit is evaluated afresh at each
 * recheck, like the guard, so it may move either way. A duration counts from the start of the wait.
 * (timeout_in would start again at each recheck: give auto_wait_timed a deadline.) */
#define auto_wait(m, guard)                 auto_wait_timed(m, guard, FOREVER)
#define auto_wait_until(m, guard, deadline) auto_wait_timed(m, guard, timeout_at(deadline))
#define auto_wait_for(m, guard, duration)                                                          \
    ({                                                                                             \
        nanos_t auto_start_ = time_now();                                                          \
        auto_wait_until(m, guard, auto_deadline(auto_start_, duration));                           \
    })
#define auto_wait_timed(m, guard, timeout)                                                         \
    ({                                                                                             \
        struct auto_waiter auto_waiter_ = auto_wait_begin(m);                                      \
        while (auto_waiter_.result == 0 && !(guard))                                               \
            auto_wait_once(&auto_waiter_, timeout);                                                \
        auto_waiter_.result;                                                                       \
    })

/* The same with no guard: they let others into the monitor until the time comes, and yield 0. */
#define auto_sleep_until(m, deadline) auto_slept(auto_wait_until(m, false, deadline))
#define auto_sleep_for(m, duration)   auto_slept(auto_wait_for(m, false, duration))

/* Dijkstra's guarded loop runs an arm whose guard holds, again and again, until none does. Of
 * several it takes the first. An arm may wait, and `break` ends the loop.
 *
 *     guarded_loop {
 *         guarded_arm (a > b)
 *             a -= b;
 *         guarded_arm (b > a)
 *             b -= a;
 *     } */
#define guarded_loop       for (bool arm_ran_ = true; arm_ran_ && (arm_ran_ = false, true);)
#define guarded_arm(guard) if (!arm_ran_ && (guard) && (arm_ran_ = true))

/* The rest is for the macros. */

struct auto_waiter {
    auto_monitor_t *monitor;
    int ticket;      /* its rank in the queue; 0 until it has slept */
    nanos_t reached; /* the latest deadline that is known to have passed */
    int result;
};

struct auto_waiter auto_wait_begin(auto_monitor_t *m);

/* The guard is false: sleeps until it is worth another look, or else sets `result`. */
void auto_wait_once(struct auto_waiter *waiter, timeout_t timeout);

nanos_t auto_deadline(nanos_t start, nanos_t duration);

static inline int auto_slept(int result)
{
    return result == -E_TIMEOUT ? 0 : result;
}
