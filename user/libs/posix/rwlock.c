#include <posix/posix.h>
#include <rwlock.h>

typedef int acquire_t(rwlock_t *lock, timeout_t timeout);

static int create(void *lock)
{
    return rwlock_init(lock, RWLOCK_READERS_FIRST);
}

int pthread_rwlock_init(pthread_rwlock_t *lock, const pthread_rwlockattr_t *attributes)
{
    *lock = (pthread_rwlock_t)PTHREAD_RWLOCK_INITIALIZER;
    if (attributes && attributes->__kind == PTHREAD_RWLOCK_PREFER_WRITER_NONRECURSIVE_NP)
        return posix_error(rwlock_init((rwlock_t *)lock, RWLOCK_WRITERS_FIRST));
    return posix_error(create(lock));
}

int pthread_rwlock_destroy(pthread_rwlock_t *lock)
{
    return object_destroy(lock);
}

static int take(pthread_rwlock_t *lock, acquire_t *acquire, timeout_t timeout)
{
    int result = acquire(object_ready(lock, create), timeout);

    return result == -E_OWNER_DEAD ? wait_in_vain("a dead thread's lock", timeout) : result;
}

static int take_by(pthread_rwlock_t *lock, acquire_t *acquire, const struct timespec *deadline)
{
    timeout_t timeout;

    if (!timeout_from_timespec(&timeout, deadline))
        return EINVAL;
    return object_error(take(lock, acquire, timeout));
}

int pthread_rwlock_rdlock(pthread_rwlock_t *lock)
{
    return object_error(take(lock, rwlock_read_lock, FOREVER));
}

int pthread_rwlock_tryrdlock(pthread_rwlock_t *lock)
{
    return try_error(take(lock, rwlock_read_lock, NO_WAIT), EBUSY);
}

int pthread_rwlock_timedrdlock(pthread_rwlock_t *lock, const struct timespec *deadline)
{
    return take_by(lock, rwlock_read_lock, deadline);
}

int pthread_rwlock_wrlock(pthread_rwlock_t *lock)
{
    return object_error(take(lock, rwlock_write_lock, FOREVER));
}

int pthread_rwlock_trywrlock(pthread_rwlock_t *lock)
{
    return try_error(take(lock, rwlock_write_lock, NO_WAIT), EBUSY);
}

int pthread_rwlock_timedwrlock(pthread_rwlock_t *lock, const struct timespec *deadline)
{
    return take_by(lock, rwlock_write_lock, deadline);
}

int pthread_rwlock_unlock(pthread_rwlock_t *lock)
{
    return object_error(rwlock_unlock(object_ready(lock, create)));
}
