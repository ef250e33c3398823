/* Mutexes, and what is made of them or goes with them: conditions, spinlocks and pthread_once. */
#include <condition.h>
#include <failure.h>
#include <posix/posix.h>

static int create_mutex(void *object)
{
    const pthread_mutex_t *mutex = object;
    int reentrant = mutex->__type == PTHREAD_MUTEX_RECURSIVE ? MUTEX_REENTRANT : 0;
    int inheritance = mutex->__protocol == PTHREAD_PRIO_INHERIT ? 0 : MUTEX_NO_INHERITANCE;

    return mutex_init(object, reentrant | inheritance);
}

/* Misusing a normal mutex is a bug. For the other types POSIX specifies an error number. */
static bool checks_errors(const pthread_mutex_t *mutex)
{
    return mutex->__type != PTHREAD_MUTEX_NORMAL;
}

static mutex_t *native(pthread_mutex_t *mutex)
{
    mutex_t *m = object_ready(mutex, create_mutex);

    if (checks_errors(mutex) && !__atomic_load_n(&mutex->__forgiven, __ATOMIC_ACQUIRE)) {
        sync_forgive(m);
        __atomic_store_n(&mutex->__forgiven, true, __ATOMIC_RELEASE);
    }
    return m;
}

/* Turns the kernel's answer into what this type of mutex does in that case. */
static int conform(const pthread_mutex_t *mutex, int result, timeout_t timeout)
{
    if (result == -E_OWNER_DEAD)
        return wait_in_vain("a dead thread's lock", timeout);
    if (result == -E_DEADLOCK && !checks_errors(mutex))
        return wait_in_vain("a lock that it holds", timeout);
    if (result == -E_NOT_OWNER && !checks_errors(mutex))
        fail(FAILURE_MISUSE, "unlocked, or waited with, a mutex that this thread does not hold");
    return result;
}

static int lock(pthread_mutex_t *mutex, timeout_t timeout)
{
    return conform(mutex, mutex_lock_timed(native(mutex), timeout), timeout);
}

int pthread_mutex_init(pthread_mutex_t *mutex, const pthread_mutexattr_t *attributes)
{
    *mutex = (pthread_mutex_t){.__type = attributes ? attributes->__type : 0,
                               .__protocol = attributes ? attributes->__protocol : 0};
    return posix_error(create_mutex(mutex));
}

int pthread_mutex_destroy(pthread_mutex_t *mutex)
{
    return object_destroy(mutex);
}

int pthread_mutex_lock(pthread_mutex_t *mutex)
{
    return object_error(lock(mutex, FOREVER));
}

int pthread_mutex_trylock(pthread_mutex_t *mutex)
{
    return try_error(lock(mutex, NO_WAIT), EBUSY);
}

int pthread_mutex_timedlock(pthread_mutex_t *mutex, const struct timespec *deadline)
{
    timeout_t timeout;

    return timeout_from_timespec(&timeout, deadline) ? object_error(lock(mutex, timeout)) : EINVAL;
}

int pthread_mutex_unlock(pthread_mutex_t *mutex)
{
    return object_error(conform(mutex, mutex_unlock(native(mutex)), FOREVER));
}

static int create_condition(void *condition)
{
    return condition_init(condition, CONDITION_SPURIOUS);
}

/* All the clocks read the same, so the attributes make no difference. */
int pthread_cond_init(pthread_cond_t *condition, const pthread_condattr_t *attributes UNUSED)
{
    *condition = (pthread_cond_t)PTHREAD_COND_INITIALIZER;
    return posix_error(create_condition(condition));
}

int pthread_cond_destroy(pthread_cond_t *condition)
{
    return object_destroy(condition);
}

static int await(pthread_cond_t *condition, pthread_mutex_t *mutex, timeout_t timeout)
{
    condition_t *queue = object_ready(condition, create_condition);
    int result = unless_canceled(condition_wait(queue, native(mutex), cancelable(timeout)));

    return object_error(conform(mutex, result, FOREVER));
}

int pthread_cond_wait(pthread_cond_t *condition, pthread_mutex_t *mutex)
{
    return await(condition, mutex, FOREVER);
}

int pthread_cond_timedwait(pthread_cond_t *condition, pthread_mutex_t *mutex,
                           const struct timespec *deadline)
{
    timeout_t timeout;

    return timeout_from_timespec(&timeout, deadline) ? await(condition, mutex, timeout) : EINVAL;
}

int pthread_cond_signal(pthread_cond_t *condition)
{
    return object_error(condition_signal(object_ready(condition, create_condition)));
}

int pthread_cond_broadcast(pthread_cond_t *condition)
{
    return object_error(condition_signal_all(object_ready(condition, create_condition)));
}

/* POSIX lets a spinlock's waiter sleep. One that really spun would only burn its time slice while
 * the holder is preempted, and its deadlocks could not be reported. */
int pthread_spin_init(pthread_spinlock_t *spinlock, int shared UNUSED)
{
    return pthread_mutex_init(spinlock, NULL);
}

int pthread_spin_destroy(pthread_spinlock_t *spinlock)
    __attribute__((alias("pthread_mutex_destroy")));
int pthread_spin_lock(pthread_spinlock_t *spinlock) __attribute__((alias("pthread_mutex_lock")));
int pthread_spin_trylock(pthread_spinlock_t *spinlock)
    __attribute__((alias("pthread_mutex_trylock")));
int pthread_spin_unlock(pthread_spinlock_t *spinlock)
    __attribute__((alias("pthread_mutex_unlock")));

static void unlock(void *mutex)
{
    pthread_mutex_unlock(mutex);
}

/* Every caller takes the mutex, which is how the explorer knows that it comes after `routine`. */
int pthread_once(pthread_once_t *once, void (*routine)(void))
{
    pthread_mutex_lock(&once->__mutex);
    pthread_cleanup_push(unlock, &once->__mutex);
    if (!once->__done)
        routine();
    once->__done = true;
    pthread_cleanup_pop(true);
    return 0;
}
