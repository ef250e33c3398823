/* The mutex: a lock that knows its owner.
 *
 * The waiter with the highest priority gets it next, and equals in order of arrival. While threads
 * wait, the owner runs at the highest of their priorities, and passes that on if it is waiting for
 * another mutex. If the owner ends, every lock from then on returns -E_OWNER_DEAD, unless
 * the mutex passes on. */
#pragma once

#include <sync_object.h>

enum {
    MUTEX_PLAIN = 0,
    MUTEX_REENTRANT = 1,      /* the owner may lock it again, and unlocks it as many times */
    MUTEX_NO_INHERITANCE = 2, /* first come, first served, and nobody's priority changes */
    MUTEX_PASSES_ON = 4,      /* an owner's end unlocks it, whatever state it leaves behind */
};

typedef struct mutex {
    sync_object_t object;
    int options;
    int depth;       /* how often the owner has locked it; only the owner touches this */
    spinlock_t lock; /* guards the fields below */
    struct thread *owner;
    wait_queue_t queue;
} mutex_t;

extern const struct sync_type mutex_type;

int mutex_init(mutex_t *m, int options);

/* Sleeps while another thread owns the mutex. Misuse if the caller owns it already and it is not
 * re-entrant: -E_DEADLOCK. (A try simply fails then, with -E_TIMEOUT.) */
int mutex_lock(mutex_t *m);
int mutex_lock_timed(mutex_t *m, timeout_t timeout);

/* Misuse if the caller is not the owner: -E_NOT_OWNER. */
int mutex_unlock(mutex_t *m);

/* Returns 1 if the mutex had an owner a moment ago, else 0. */
int mutex_is_locked(mutex_t *m);
