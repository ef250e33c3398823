/* <threads.h>, on <pthread.h>. */
#include <posix/posix.h>
#include <threads.h>

static int outcome(int error)
{
    switch (error) {
    case 0:
        return thrd_success;
    case EBUSY:
        return thrd_busy;
    case ETIMEDOUT:
        return thrd_timedout;
    case ENOMEM:
        return thrd_nomem;
    default:
        return thrd_error;
    }
}

/* An int and a pointer are returned in the same register. */
int thrd_create(thrd_t *thread, thrd_start_t body, void *arg)
{
    return outcome(pthread_create(thread, NULL, (void *(*)(void *))(void (*)(void))body, arg));
}

int thrd_join(thrd_t thread, int *status)
{
    return outcome(pthread_join(thread, (void **)status));
}

int thrd_detach(thrd_t thread)
{
    return outcome(pthread_detach(thread));
}

void thrd_exit(int status)
{
    pthread_exit((void *)status);
}

thrd_t thrd_current(void)
{
    return pthread_self();
}

int thrd_equal(thrd_t one, thrd_t other)
{
    return one == other;
}

int thrd_sleep(const struct timespec *duration, struct timespec *remainder)
{
    int error = clock_nanosleep(CLOCK_REALTIME, 0, duration, remainder);

    return error == 0 ? 0 : error == EINTR ? -1 : -2;
}

void thrd_yield(void)
{
    sched_yield();
}

int mtx_init(mtx_t *mutex, int type)
{
    pthread_mutexattr_t kind = {.__type = type & mtx_recursive ? PTHREAD_MUTEX_RECURSIVE
                                                               : PTHREAD_MUTEX_NORMAL};

    return outcome(pthread_mutex_init(mutex, &kind));
}

void mtx_destroy(mtx_t *mutex)
{
    pthread_mutex_destroy(mutex);
}

int mtx_lock(mtx_t *mutex)
{
    return outcome(pthread_mutex_lock(mutex));
}

int mtx_trylock(mtx_t *mutex)
{
    return outcome(pthread_mutex_trylock(mutex));
}

int mtx_timedlock(mtx_t *mutex, const struct timespec *deadline)
{
    return outcome(pthread_mutex_timedlock(mutex, deadline));
}

int mtx_unlock(mtx_t *mutex)
{
    return outcome(pthread_mutex_unlock(mutex));
}

int cnd_init(cnd_t *condition)
{
    return outcome(pthread_cond_init(condition, NULL));
}

void cnd_destroy(cnd_t *condition)
{
    pthread_cond_destroy(condition);
}

int cnd_wait(cnd_t *condition, mtx_t *mutex)
{
    return outcome(pthread_cond_wait(condition, mutex));
}

int cnd_timedwait(cnd_t *condition, mtx_t *mutex, const struct timespec *deadline)
{
    return outcome(pthread_cond_timedwait(condition, mutex, deadline));
}

int cnd_signal(cnd_t *condition)
{
    return outcome(pthread_cond_signal(condition));
}

int cnd_broadcast(cnd_t *condition)
{
    return outcome(pthread_cond_broadcast(condition));
}

int tss_create(tss_t *key, tss_dtor_t destructor)
{
    return outcome(pthread_key_create(key, destructor));
}

void tss_delete(tss_t key)
{
    pthread_key_delete(key);
}

int tss_set(tss_t key, void *value)
{
    return outcome(pthread_setspecific(key, value));
}

void *tss_get(tss_t key)
{
    return pthread_getspecific(key);
}

void call_once(once_flag *once, void (*routine)(void))
{
    pthread_once(once, routine);
}
