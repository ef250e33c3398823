#include <posix/posix.h>
#include <sem.h>

/* This file alone needs both functions of that name. */
#define sem_init posix_sem_init
#include <semaphore.h>
#undef sem_init

static int create(void *sem)
{
    return sem_init(sem, PEEK(((sem_t *)sem)->__value));
}

/* Keeps `__value` for a fork to copy. It rises before the kernel's does, and falls after. */
static void note_change(sem_t *sem, int change)
{
    if (object_may_be_copied(sem))
        NUDGE(sem->__value, change);
}

int posix_sem_init(sem_t *sem, int shared, unsigned value)
{
    if (value > SEM_VALUE_MAX)
        return posix_status(EINVAL);
    *sem = (sem_t){.__value = (int)value};
    return posix_status(object_init(sem, shared != 0, create) != 0 ? ENOSPC : 0);
}

int sem_destroy(sem_t *sem)
{
    return posix_status(object_destroy(sem));
}

static int take(sem_t *sem, timeout_t timeout)
{
    int result = down_timed(object_ready(sem, create), timeout);

    if (result == 0)
        note_change(sem, -1);
    return result;
}

int sem_wait(sem_t *sem)
{
    return or_errno(
        BLOCKING(HANDLER_WITHOUT_RESTART, -object_error(take(sem, cancelable(FOREVER)))));
}

int sem_timedwait(sem_t *sem, const struct timespec *deadline)
{
    timeout_t timeout;

    if (!timeout_from_timespec(&timeout, deadline))
        return posix_status(EINVAL);
    return or_errno(BLOCKING(ANY_HANDLER, -object_error(take(sem, cancelable(timeout)))));
}

int sem_trywait(sem_t *sem)
{
    return posix_status(try_error(take(sem, NO_WAIT), EAGAIN));
}

int sem_post(sem_t *sem)
{
    semaphore_t *native = object_ready(sem, create);

    note_change(sem, 1);

    int result = up(native);

    if (result == -E_OVERFLOW)
        note_change(sem, -1);
    return posix_status(object_error(result));
}

int sem_getvalue(sem_t *sem, int *value)
{
    *value = sem_value(object_ready(sem, create));
    return posix_status(object_error(*value));
}
