/* POSIX's read/write lock is the zoo's, less its kindness. The zoo's frees the share of a reader
 * that ends, and always lets a reader in again. Linux's does neither, so the struct keeps counts of
 * its own, by which we know when to wait all the same. */
#include <posix/posix.h>
#include <rwlock.h>

enum { READS_KNOWN_MAX = 8 };

/* An entry for each time that this thread has a lock that prefers writers locked for reading. */
static __thread const pthread_rwlock_t *reads[READS_KNOWN_MAX];

static bool prefers_writers(const pthread_rwlock_t *lock)
{
    return lock->__kind == PTHREAD_RWLOCK_PREFER_WRITER_NONRECURSIVE_NP;
}

/* Changes the first entry that is `from`. Returns whether there was one. */
static bool replace_read(const pthread_rwlock_t *from, const pthread_rwlock_t *to)
{
    for (int i = 0; i < READS_KNOWN_MAX; i++) {
        if (reads[i] == from) {
            reads[i] = to;
            return true;
        }
    }
    return false;
}

/* A fork's copy starts with the holds that its original had, but the kernel's lock is new. */
static int create(void *object)
{
    pthread_rwlock_t *lock = object;
    int held = object_state_at_fork(lock);

    if (PEEK(lock->__handle.__number) != 0 && !is_shared(lock)) {
        POKE(lock->__written, held < 0);
        POKE(lock->__readers, held > PEEK(lock->__readers) ? held : PEEK(lock->__readers));
        POKE(lock->__inherited, PEEK(lock->__readers) + PEEK(lock->__written));
        POKE(lock->__writers_waiting, 0);
        POKE(lock->__writers_stuck, 0);
    }
    if (PEEK(lock->__inherited) > 0)
        explore_caveat("a read/write lock was held at a fork");
    return rwlock_init(object, prefers_writers(lock) ? RWLOCK_WRITERS_FIRST : RWLOCK_READERS_FIRST);
}

int pthread_rwlock_init(pthread_rwlock_t *lock, const pthread_rwlockattr_t *attributes)
{
    *lock = (pthread_rwlock_t){.__kind = attributes ? attributes->__kind : 0};
    return object_init(lock, attributes && attributes->__shared, create);
}

int pthread_rwlock_destroy(pthread_rwlock_t *lock)
{
    return object_destroy(lock);
}

/* The kernel has let the caller in, and Linux would not have. A writer that waits keeps later
 * readers out if the lock prefers writers, so then it keeps the kernel's lock meanwhile. */
static int wait_all_the_same(pthread_rwlock_t *lock, bool keeping, const char *reason,
                             timeout_t timeout)
{
    if (!keeping)
        rwlock_unlock((rwlock_t *)lock);

    int result = wait_in_vain(reason, timeout);

    if (keeping)
        rwlock_unlock((rwlock_t *)lock);
    return result;
}

static int read_lock(pthread_rwlock_t *lock, timeout_t timeout)
{
    int result =
        DESPITE_SIGNALS(rwlock_read_lock(object_ready(lock, create), with_signals(timeout)));

    if (result != 0)
        return result;
    if (PEEK(lock->__written))
        return wait_all_the_same(lock, false, "a lock held at the fork", timeout);
    if (prefers_writers(lock) && replace_read(lock, lock) &&
        (timeout.deadline == TIME_NEVER ? PEEK(lock->__writers_stuck)
                                        : PEEK(lock->__writers_waiting)) > 0)
        return wait_all_the_same(lock, false, "a writer that it blocks", timeout);
    if (prefers_writers(lock) && !replace_read(NULL, lock))
        explore_caveat("a thread held more than 8 read locks that prefer writers");
    RELAXED_ADD(lock->__readers, 1);
    return 0;
}

static void count_writer(pthread_rwlock_t *lock, timeout_t timeout, int change)
{
    if (prefers_writers(lock) && timeout.deadline > 0)
        RELAXED_ADD(lock->__writers_waiting, change);
    if (prefers_writers(lock) && timeout.deadline == TIME_NEVER)
        RELAXED_ADD(lock->__writers_stuck, change);
}

static int write_lock(pthread_rwlock_t *lock, timeout_t timeout)
{
    rwlock_t *native = object_ready(lock, create);

    count_writer(lock, timeout, 1);

    int result = DESPITE_SIGNALS(rwlock_write_lock(native, with_signals(timeout)));

    count_writer(lock, timeout, -1);
    if (result == -E_DEADLOCK && !PEEK(lock->__written))
        return wait_in_vain("a lock that it reads", timeout);
    if (result != 0)
        return result;
    if (PEEK(lock->__readers) > 0 || PEEK(lock->__written))
        return wait_all_the_same(
            lock, prefers_writers(lock),
            PEEK(lock->__inherited) ? "a lock held at the fork" : "a dead reader's lock", timeout);
    POKE(lock->__written, true);
    return 0;
}

typedef int acquire_t(pthread_rwlock_t *lock, timeout_t timeout);

static int take(pthread_rwlock_t *lock, acquire_t *acquire, timeout_t timeout)
{
    int result = acquire(lock, timeout);

    return result == -E_OWNER_DEAD ? wait_in_vain("a dead thread's lock", timeout) : result;
}

static int take_by(pthread_rwlock_t *lock, acquire_t *acquire, const struct timespec *deadline)
{
    timeout_t timeout;

    if (!timeout_from_timespec(&timeout, CLOCK_REALTIME, deadline))
        return EINVAL;
    return object_error(take(lock, acquire, timeout));
}

int pthread_rwlock_rdlock(pthread_rwlock_t *lock)
{
    return object_error(take(lock, read_lock, FOREVER));
}

int pthread_rwlock_tryrdlock(pthread_rwlock_t *lock)
{
    return try_error(take(lock, read_lock, NO_WAIT), EBUSY);
}

int pthread_rwlock_timedrdlock(pthread_rwlock_t *lock, const struct timespec *deadline)
{
    return take_by(lock, read_lock, deadline);
}

int pthread_rwlock_wrlock(pthread_rwlock_t *lock)
{
    return object_error(take(lock, write_lock, FOREVER));
}

int pthread_rwlock_trywrlock(pthread_rwlock_t *lock)
{
    return try_error(take(lock, write_lock, NO_WAIT), EBUSY);
}

int pthread_rwlock_timedwrlock(pthread_rwlock_t *lock, const struct timespec *deadline)
{
    return take_by(lock, write_lock, deadline);
}

int pthread_rwlock_unlock(pthread_rwlock_t *lock)
{
    rwlock_t *native = object_ready(lock, create);
    int *count = PEEK(lock->__written) ? &lock->__written : &lock->__readers;
    bool is_inherited = PEEK(lock->__inherited) > 0;

    RELAXED_ADD(*count, -1);
    if (prefers_writers(lock))
        replace_read(lock, NULL);
    if (is_inherited)
        RELAXED_ADD(lock->__inherited, -1);

    int result = is_inherited ? 0 : rwlock_unlock(native);

    if (result == -E_NOT_OWNER)
        RELAXED_ADD(*count, 1);
    return object_error(result);
}
