#include <posix/posix.h>
#include <sem.h>

/* This file alone needs both functions of that name. */
#define sem_init posix_sem_init
#include <semaphore.h>
#undef sem_init

static int create(void *object)
{
    sem_t *sem = object;

    return sem_init(object, PEEK(sem->__handle.__number) != 0 ? object_state_at_fork(sem)
                                                              : sem->__first_value);
}

int posix_sem_init(sem_t *sem, int shared, unsigned value)
{
    if (value > SEM_VALUE_MAX)
        return posix_status(EINVAL);
    *sem = (sem_t){.__first_value = (int)value};
    return posix_status(object_init(sem, shared != 0, create) != 0 ? ENOSPC : 0);
}

int sem_destroy(sem_t *sem)
{
    return posix_status(object_destroy(sem));
}

static int take(sem_t *sem, timeout_t timeout)
{
    return down_timed(object_ready(sem, create), timeout);
}

int sem_wait(sem_t *sem)
{
    return or_errno(
        BLOCKING(HANDLER_WITHOUT_RESTART, -object_error(take(sem, cancelable(FOREVER)))));
}

int sem_timedwait(sem_t *sem, const struct timespec *deadline)
{
    timeout_t timeout;

    if (!timeout_from_timespec(&timeout, CLOCK_REALTIME, deadline))
        return posix_status(EINVAL);
    return or_errno(BLOCKING(ANY_HANDLER, -object_error(take(sem, cancelable(timeout)))));
}

int sem_trywait(sem_t *sem)
{
    return posix_status(try_error(take(sem, NO_WAIT), EAGAIN));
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
