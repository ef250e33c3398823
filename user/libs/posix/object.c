/* From POSIX's objects and error numbers to the kernel's. */
#include <failure.h>
#include <posix/posix.h>
#include <runtime.h>
#include <sem.h>

enum { DESTROYED = -1 };

_Static_assert(offsetof(struct __handle, __number) == offsetof(sync_object_t, handle) &&
                   sizeof(struct __handle) == USER_OBJECT_SIZE,
               "a POSIX object must begin as a sync_object_t does");

static const uint8_t error_numbers[] = {
    [E_TIMEOUT] = ETIMEDOUT,     [E_INTR] = EINTR,     [E_KILLED] = ECANCELED,
    [E_OWNER_DEAD] = EOWNERDEAD, [E_CLOSED] = EPIPE,   [E_NOT_OWNER] = EPERM,
    [E_DEADLOCK] = EDEADLK,      [E_BUSY] = EBUSY,     [E_OVERFLOW] = EOVERFLOW,
    [E_NOT_FOUND] = ENOENT,      [E_BAD_PROC] = ESRCH, [E_BAD_ELF] = ENOEXEC,
    [E_FAULT] = EFAULT,          [E_NO_MEM] = ENOMEM,  [E_LIMIT] = EAGAIN,
    [E_DENIED] = EPERM,
};

int posix_error(int result)
{
    if (result >= 0)
        return 0;

    size_t code = -result;

    return code < ARRAY_SIZE(error_numbers) && error_numbers[code] ? error_numbers[code] : EINVAL;
}

int posix_status(int error)
{
    if (error == 0)
        return 0;
    errno = error;
    return -1;
}

int object_error(int result)
{
    if (result == -E_BAD_HANDLE)
        fail(FAILURE_MISUSE,
             "used a synchronization object that has been destroyed, or was never initialized");
    return posix_error(result);
}

void *object_ready(void *object, int (*create)(void *object))
{
    struct __handle *handle = object;

    if (likely(__atomic_load_n(&handle->__number, __ATOMIC_ACQUIRE) != 0))
        return object;
    word_lock(&library_lock);
    int result = handle->__number == 0 ? create(object) : 0;

    word_unlock(&library_lock);
    if (result < 0)
        fail(FAILURE_MISUSE,
             "cannot make another synchronization object (%s): destroy those that "
             "are no longer needed",
             error_text(result));
    return object;
}

int object_destroy(void *object)
{
    struct __handle *handle = object;
    int result = handle->__number == 0 ? 0 : sync_destroy(object);

    if (result == 0)
        handle->__number = DESTROYED;
    return posix_error(result);
}

int wait_in_vain(const char *reason, timeout_t timeout)
{
    semaphore_t never;

    sem_init(&never, 0);
    sync_set_name(&never, reason);

    int result = down_timed(&never, timeout);

    sync_destroy(&never);
    return result;
}
