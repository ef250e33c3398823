/* The read/write lock: any number of readers, or one writer. Each side is served in order of
 * arrival, and the policy decides between the sides.
 *
 * The lock knows its holders. A reader may lock it for reading again, at once and under any policy,
 * and unlocks it as many times. Any other second lock is misuse: -E_DEADLOCK. (A try simply fails
 * then, with -E_TIMEOUT.)
 *
 * A reader that ends without unlocking has changed nothing, so its share is released. A writer that
 * does so breaks the lock: those who wait, and all who come later, get -E_OWNER_DEAD.
 *
 * Invariant: readers >= 0, and while `writing`, readers == 0. */
#pragma once

#include <monitor.h>

enum rwlock_policy {
    RWLOCK_READERS_FIRST, /* a reader waits only for a writer that holds it; writers can starve */
    RWLOCK_WRITERS_FIRST, /* a reader also waits while any writer waits; readers can starve */
    RWLOCK_ALTERNATING,   /* the same, but each writer's unlock admits all the waiting readers */
    RWLOCK_POLICY_COUNT
};

enum {
    RWLOCK_MAY_READ,  /* !writing, and the policy puts no waiting writer first; or broken */
    RWLOCK_MAY_WRITE, /* !writing && readers == 0; or broken */
    RWLOCK_CONDITIONS
};

typedef struct rwlock {
    monitor_t monitor; /* guards the fields below */
    condvar_t cv[RWLOCK_CONDITIONS];
    enum rwlock_policy policy;
    int readers; /* threads that hold it for reading */
    bool writing;
    bool broken;
} rwlock_t;

extern const struct sync_type rwlock_type;

/* Misuse if there is no such policy: -E_INVAL. */
int rwlock_init(rwlock_t *lock, enum rwlock_policy policy);

/* Lock it for reading, or for writing. Both may sleep, and both note the new holder: -E_NO_MEM. */
int rwlock_read_lock(rwlock_t *lock, timeout_t timeout);
int rwlock_write_lock(rwlock_t *lock, timeout_t timeout);

/* Undoes the caller's last lock, of either kind. Misuse if there is none: -E_NOT_OWNER. */
int rwlock_unlock(rwlock_t *lock);
