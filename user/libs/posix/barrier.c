#include <barrier.h>
#include <posix/posix.h>

int pthread_barrier_init(pthread_barrier_t *barrier, const pthread_barrierattr_t *attributes UNUSED,
                         unsigned count)
{
    if (count == 0 || count > INT32_MAX)
        return EINVAL;
    *barrier = (pthread_barrier_t){0};
    return posix_error(barrier_init((barrier_t *)barrier, (int)count, BARRIER_CYCLIC));
}

int pthread_barrier_destroy(pthread_barrier_t *barrier)
{
    return object_destroy(barrier);
}

int pthread_barrier_wait(pthread_barrier_t *barrier)
{
    int result = barrier_wait((barrier_t *)barrier, FOREVER);

    return result == BARRIER_LAST ? PTHREAD_BARRIER_SERIAL_THREAD : object_error(result);
}
