#include <barrier.h>
#include <posix/posix.h>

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

int pthread_barrier_wait(pthread_barrier_t *barrier)
{
    int result =
        DESPITE_SIGNALS(barrier_wait(object_ready(barrier, create), with_signals(FOREVER)));

    return result == BARRIER_LAST ? PTHREAD_BARRIER_SERIAL_THREAD : object_error(result);
}
