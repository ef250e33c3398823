#include <barrier.h>
#include <posix/posix.h>
#include <runtime.h>
#include <system_calls.h>
#include <thread.h>

/* A barrier that was never initialized has no count, and gets no handle. */
static int create(void *barrier)
{
    int count = ((pthread_barrier_t *)barrier)->__count;

    return count > 0 ? barrier_init(barrier, count, BARRIER_CYCLIC) : 0;
}

int pthread_barrier_init(pthread_barrier_t *barrier, const pthread_barrierattr_t *attributes,
                         unsigned count)
{
    if (count == 0 || count > INT32_MAX)
        return EINVAL;
    *barrier = (pthread_barrier_t){.__count = (int)count};
    return object_init(barrier, attributes && attributes->__shared, create);
}

int pthread_barrier_destroy(pthread_barrier_t *barrier)
{
    return object_destroy(barrier);
}

static int stand_in(void *barrier)
{
    return sys_thread_exit(barrier_wait(barrier, FOREVER));
}

/* A signal makes a waiter withdraw from the kernel's barrier. But on Linux a thread still counts
 * while it runs a handler. So before the handler starts, another thread is sent in its place. */
int pthread_barrier_wait(pthread_barrier_t *barrier)
{
    barrier_t *native = object_ready(barrier, create);

    signals_hold();
    int result = barrier_wait(native, with_signals(FOREVER));
    int deputy = result == -E_SIGNAL ? start_library_thread(stand_in, native, "stand-in") : -1;

    signals_release();
    if (deputy >= 0)
        DESPITE_SIGNALS(thread_join_timed(deputy, &result, with_signals(FOREVER)));
    else if (result == -E_SIGNAL) /* there are too many threads for that */
        result = DESPITE_SIGNALS(barrier_wait(native, with_signals(FOREVER)));
    return result == BARRIER_LAST ? PTHREAD_BARRIER_SERIAL_THREAD : object_error(result);
}
