#include <posix/posix.h>
#include <sem.h>

/* This file alone needs both functions of that name. */
#define sem_init posix_sem_init
#include <semaphore.h>
#undef sem_init

static int create(void *sem)
{
    return sem_init(sem, 0);
}

int posix_sem_init(sem_t *sem, int shared UNUSED, unsigned value)
{
    if (value > SEM_VALUE_MAX)
        return posix_status(EINVAL);
    *sem = (sem_t){0};
    return posix_status(sem_init((semaphore_t *)sem, (int)value) < 0 ? ENOSPC : 0);
}

int sem_destroy(sem_t *sem)
{
    return posix_status(object_destroy(sem));
}

static int take(sem_t *sem, timeout_t timeout)
{
    int result = down_timed(object_ready(sem, create), cancelable(timeout));

    return posix_status(object_error(unless_canceled(result)));
}

int sem_wait(sem_t *sem)
{
    return take(sem, FOREVER);
}

int sem_timedwait(sem_t *sem, const struct timespec *deadline)
{
    timeout_t timeout;

    return timeout_from_timespec(&timeout, deadline) ? take(sem, timeout) : posix_status(EINVAL);
}

int sem_trywait(sem_t *sem)
{
    return posix_status(try_error(down_timed(object_ready(sem, create), NO_WAIT), EAGAIN));
}

int sem_post(sem_t *sem)
{
    return posix_status(object_error(up(object_ready(sem, create))));
}

int sem_getvalue(sem_t *sem, int *value)
{
    *value = sem_value(object_ready(sem, create));
    return posix_status(object_error(*value));
}
