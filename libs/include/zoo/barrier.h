/* Barriers: a thread waits until `parties` threads have arrived, and then they all go on.
 *
 * A cyclic barrier is at once ready for the next round. A one-shot barrier stays open.
 * A waiter that gives up withdraws its arrival, unless the round is complete before it can do so:
 * then it passes like the rest. Any thread may destroy the barrier as soon as its own wait has
 * returned, if no new round has begun; sync_destroy lets the others get clear first.
 *
 * Invariant: 0 <= arrived < parties. */
#pragma once

#include <monitor.h>

enum barrier_kind { BARRIER_CYCLIC, BARRIER_ONE_SHOT, BARRIER_KIND_COUNT };

enum { BARRIER_LAST = 1 };

enum {
    BARRIER_ROUND_OVER, /* `round` is not what it was when the waiter arrived */
    BARRIER_ALL_LEFT,   /* leaving == 0 */
    BARRIER_CONDITIONS
};

typedef struct barrier {
    monitor_t monitor; /* guards the fields below */
    condvar_t cv[BARRIER_CONDITIONS];
    enum barrier_kind kind;
    int parties;
    int arrived;    /* in this round */
    int leaving;    /* waiters of completed rounds that have yet to notice */
    uint64_t round; /* how many have been completed */
} barrier_t;

extern const struct sync_type barrier_type;

/* Misuse if parties < 1, or there is no such kind: -E_INVAL. */
int barrier_init(barrier_t *barrier, int parties, enum barrier_kind kind);

/* Arrives, and sleeps until the round is complete. Returns BARRIER_LAST to the thread that
 * completed it, and 0 to the others. */
int barrier_wait(barrier_t *barrier, timeout_t timeout);
