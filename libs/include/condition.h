/* A condition that goes with a mutex, in the style of POSIX. A mutex can have any number.
 * The signaller goes on, and others may lock the mutex before the waiter does, so wait in a loop.
 */
#pragma once

#include <mutex.h>

enum {
    CONDITION_PLAIN = 0,
    CONDITION_SPURIOUS = 1, /* the contract lets a wait return unsignalled; the explorer tries it */
};

typedef struct condition {
    sync_object_t object;
    int options;
    spinlock_t lock; /* guards the queue; taken before the lock of the mutex */
    wait_queue_t queue;
} condition_t;

extern const struct sync_type condition_type;

int condition_init(condition_t *condition, int options);

/* Gives up every level of the mutex and sleeps, as one step. Returns with them all back, unless the
 * result is -E_KILLED or -E_OWNER_DEAD. Even a try gives the mutex up, and may have to wait to get
 * it back. Misuse if the caller is not the owner: -E_NOT_OWNER. */
int condition_wait(condition_t *condition, mutex_t *m, timeout_t timeout);

/* Wake the oldest waiter, or all of them. The caller need not own the mutex. */
int condition_signal(condition_t *condition);
int condition_signal_all(condition_t *condition);
