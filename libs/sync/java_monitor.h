/* Java's monitor: signal-and-continue, re-entrant, and with one condition that has no name.
 *
 *     java_synchronized (&m) {
 *         while (parked == bays)
 *             java_wait(&m);
 *         parked++;
 *     }
 *
 * The error codes are those of <monitor.h>, and `monitor` may be given to monitor_set_invariant.
 * Invariant: while a thread is inside, it has entered `levels` more times than it has left. */
#pragma once

#include <monitor.h>

typedef struct java_monitor {
    monitor_t monitor; /* guards `levels` */
    int64_t levels;    /* too wide to overflow */
} java_monitor_t;

int java_init(java_monitor_t *m);

/* A thread that is inside may enter again. It stays inside until it has left as many times. */
int java_enter(java_monitor_t *m);
int java_enter_timed(java_monitor_t *m, timeout_t timeout);
int java_leave(java_monitor_t *m);

/* Gives up every level, sleeps until notified, and gets them all back. */
int java_wait(java_monitor_t *m);
int java_wait_timed(java_monitor_t *m, timeout_t timeout);

int java_notify(java_monitor_t *m);
int java_notify_all(java_monitor_t *m);

/* Runs a block inside the monitor, and leaves on every way out of it: its end, `return`, `goto`,
 * `break` and `continue`. The last two end this block, not a loop around it. If the monitor cannot
 * be entered the block is skipped, and an `else` after it runs instead. */
#define java_synchronized(m)                                                                       \
    for (struct java_scope java_scope_                                                             \
         __attribute__((cleanup(java_scope_end))) = java_scope_begin(m);                           \
         !java_scope_.done; java_scope_.done = true)                                               \
        if (java_scope_.entered)

/* The rest is for the macro. */

struct java_scope {
    java_monitor_t *monitor;
    bool entered, done;
};

struct java_scope java_scope_begin(java_monitor_t *m);
void java_scope_end(struct java_scope *scope);
