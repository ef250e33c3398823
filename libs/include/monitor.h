/* The monitor: at most one thread is inside, and it can wait there for a condition.
 *
 * The right to be inside is a baton. It is passed through three kinds of semaphore, and whoever
 * gets it by `down` on any of them is inside:
 *
 *     mutex        newcomers wait here (the entry queue); has the baton while nobody is inside
 *     next         signallers wait here, while the thread that they woke is inside
 *     cv[i].sem    threads wait here for condition i
 *
 * A signal with no waiter does nothing, and is not remembered for a later wait. Entering twice is
 * misuse (-E_DEADLOCK), and so is leaving, or using a condition, from outside (-E_NOT_OWNER).
 *
 * A call that returns -E_KILLED or -E_OWNER_DEAD leaves the caller outside the monitor, unless that
 * is a brief one (see monitor_init_brief). -E_OWNER_DEAD means that a thread ended while inside.
 * The monitor is then broken for good: its queues are closed, and every wait in them fails so. */
#pragma once

#include <sem.h>

/* Who runs after a signal. */
enum discipline {
    SIGNAL_URGENT,       /* Hoare: the waiter; then signallers, oldest first; then newcomers */
    SIGNAL_URGENT_STACK, /* the same, but the latest signaller resumes first */
    SIGNAL_AND_WAIT,     /* the waiter; the signaller joins the back of the entry queue */
    SIGNAL_AND_RETURN,   /* the waiter; the signal has also left the monitor */
    SIGNAL_AND_CONTINUE, /* Mesa: the signaller; the waiter moves to the back of the entry queue */
    DISCIPLINE_COUNT
};

enum { MONITOR_CONDITIONS_MAX = 1024 };

typedef struct monitor monitor_t;

typedef struct condvar {
    sync_object_t object;
    semaphore_t sem;
    int count;     /* threads in cond_wait; some may have given up and not be back inside yet */
    int deserters; /* how many of those never will be; guarded by mutex.lock */
    monitor_t *owner;
} condvar_t;

struct monitor {
    sync_object_t object;
    semaphore_t mutex;
    semaphore_t next;
    int next_count; /* signallers that wait on `next`, or were killed there */
    condvar_t *cv;
    int cv_count;
    enum discipline discipline;
    int wait_flags; /* as the queues of `mutex` and `next` have: WAIT_UNKILLABLE if it is brief */
    bool (*invariant)(void *state);
    void *state;
};

extern const struct sync_type monitor_type, condvar_type;

/* Makes a Hoare monitor, or one with another discipline. Allocates `cv`: -E_NO_MEM.
 * Misuse if there is no such discipline, or with more than MONITOR_CONDITIONS_MAX: -E_INVAL. */
int monitor_init(monitor_t *m, size_t conditions);
int monitor_init_as(monitor_t *m, size_t conditions, enum discipline discipline);

/* Kernel only: makes the monitor that a primitive of `type` begins with, on conditions that the
 * primitive supplies. Nobody stays in such a monitor for long, so a kill does not stop a thread
 * from getting in: monitor_enter and cond_signal cannot fail, and every wait returns inside. */
void monitor_init_brief(monitor_t *m, const struct sync_type *type, enum discipline discipline,
                        condvar_t *cv, size_t conditions);

/* Whether a thread is inside or waits on a condition: `in_use` for such a primitive's type. */
bool monitor_in_use(void *m);

int monitor_enter(monitor_t *m);
int monitor_enter_timed(monitor_t *m, timeout_t timeout);
int monitor_leave(monitor_t *m);

/* Returns 1 if the caller is inside, else 0. */
int monitor_is_mine(monitor_t *m);

/* Has `invariant(state)` checked each time a thread passes the baton on: when it leaves, waits, or
 * hands over by a signal. If it is false, the run fails. It may only read: it must not call a
 * primitive. Set it before the monitor is shared, or from inside. NULL turns the check off. */
void monitor_set_invariant(monitor_t *m, bool (*invariant)(void *state), void *state);

/* Leaves the monitor and sleeps until signalled, as one step. Returns inside the monitor, also
 * with -E_TIMEOUT or -E_INTR. A waiter that gives up uses up no signal. */
int cond_wait(condvar_t *cv);
int cond_wait_timed(condvar_t *cv, timeout_t timeout);

/* Hoare's ranked wait: the lowest rank is signalled first. A plain wait has rank 0. */
LIBRARY_INLINE int cond_wait_ranked(condvar_t *cv, int rank, timeout_t timeout)
{
    timeout.rank = rank;
    return cond_wait_timed(cv, timeout);
}

/* Wakes the first waiter, if there is one. The discipline says who runs next.
 * Under SIGNAL_AND_RETURN the caller is outside afterwards, waiter or no waiter. One monitor_leave
 * may follow all the same, and does nothing. */
int cond_signal(condvar_t *cv);

/* Signals every waiter. Misuse unless the monitor is a Mesa one: -E_INVAL. */
int cond_broadcast(condvar_t *cv);

/* Returns 1 if a thread waits (it may yet give up), else 0; or, from outside, the error. */
int cond_has_waiters(condvar_t *cv);

/* For the user library: fails the run because the invariant of `m` is false. */
int sys_invariant_broken(monitor_t *m);

/* The numbers by which a user program's handle names the pieces of a monitor. Condition i is
 * MONITOR_PART_CV + 2 * i, and its semaphore is the number after that. */
enum { MONITOR_PART_MUTEX = 1, MONITOR_PART_NEXT, MONITOR_PART_CV };
