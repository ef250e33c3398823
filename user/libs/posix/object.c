/* From POSIX's objects and error numbers to the kernel's. */
#include <explore_library.h>
#include <failure.h>
#include <posix/posix.h>
#include <runtime.h>
#include <sem.h>
#include <system_calls.h>

enum { DESTROYED = -1, IN_SHARED_MEMORY = -1, ANY_PROCESS = -1 };

_Static_assert(offsetof(struct __handle, __number) == offsetof(sync_object_t, handle) &&
                   offsetof(struct __handle, __fork_depth) == USER_OBJECT_SIZE,
               "a POSIX object must begin as a sync_object_t does");

int fork_depth;
__thread volatile int handlers_run;

static const uint8_t error_numbers[] = {
    [E_TIMEOUT] = ETIMEDOUT,     [E_INTR] = ECANCELED, [E_KILLED] = ECANCELED,
    [E_OWNER_DEAD] = EOWNERDEAD, [E_CLOSED] = EPIPE,   [E_NOT_OWNER] = EPERM,
    [E_DEADLOCK] = EDEADLK,      [E_BUSY] = EBUSY,     [E_OVERFLOW] = EOVERFLOW,
    [E_NOT_FOUND] = ENOENT,      [E_BAD_PROC] = ESRCH, [E_BAD_ELF] = ENOEXEC,
    [E_FAULT] = EFAULT,          [E_NO_MEM] = ENOMEM,  [E_LIMIT] = EAGAIN,
    [E_DENIED] = EPERM,          [E_SIGNAL] = EINTR,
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

static int make(struct __handle *handle, int (*create)(void *object))
{
    int result = create(handle);

    __atomic_store_n(&handle->__fork_depth, is_shared(handle) ? IN_SHARED_MEMORY : fork_depth,
                     __ATOMIC_RELEASE);
    return result;
}

int object_init(void *object, int sharing, int (*create)(void *object))
{
    struct __handle *handle = object;

    handle->__user = sharing == PTHREAD_PROCESS_PRIVATE ? 0 : ANY_PROCESS;
    return posix_error(make(handle, create));
}

static bool needs_making(struct __handle *handle)
{
    int number = PEEK(handle->__number), depth = PEEK(handle->__fork_depth);

    return number == 0 || (number > 0 && !is_shared(handle) && depth >= 0 && depth < fork_depth);
}

/* On Linux such an object seems to work, until one process has to wake another: that never happens.
 */
static void check_user(struct __handle *handle)
{
    int user = 0, self = PEEK(handle->__user) == ANY_PROCESS ? ANY_PROCESS : sys_getpid();

    if (PEEK(handle->__user) != self &&
        !__atomic_compare_exchange_n(&handle->__user, &user, self, false, __ATOMIC_RELAXED,
                                     __ATOMIC_RELAXED) &&
        user != self)
        sys_misuse(0, (uintptr_t) "used an object that another process has used, and that was not "
                                  "initialized as process-shared");
}

static void prepare(struct __handle *handle, int (*create)(void *object))
{
    if (needs_making(handle)) {
        word_lock(&library_lock);
        int result = needs_making(handle) ? make(handle, create) : 0;

        word_unlock(&library_lock);
        if (result < 0)
            fail(FAILURE_MISUSE,
                 "cannot make another synchronization object (%s): destroy those that "
                 "are no longer needed",
                 error_text(result));
    }
    if (is_shared(handle))
        check_user(handle);
}

void *object_ready(void *object, int (*create)(void *object))
{
    struct __handle *handle = object;

    explore_posix_object(object);
    if (unlikely(__atomic_load_n(&handle->__number, __ATOMIC_ACQUIRE) == 0 ||
                 __atomic_load_n(&handle->__fork_depth, __ATOMIC_ACQUIRE) != fork_depth))
        prepare(handle, create);
    return object;
}

int object_state_at_fork(const void *object)
{
    int number = PEEK(((const struct __handle *)object)->__number);

    return number > 0 && !is_shared(object) ? sys_state_at_fork(number) : 0;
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

    int result = DESPITE_SIGNALS(down_timed(&never, with_signals(timeout)));

    sync_destroy(&never);
    return result;
}

bool must_try_again(int answer, enum interrupters interrupters)
{
    if (answer == -ECANCELED)
        pthread_exit(PTHREAD_CANCELED);
    return answer == -EINTR && !(handlers_run & interrupters);
}
