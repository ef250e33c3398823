/* Mutexes, and what is made of them or goes with them: conditions, spinlocks and pthread_once. */
#include <condition.h>
#include <explore_library.h>
#include <failure.h>
#include <posix/posix.h>
#include <system_calls.h>
#include <thread.h>

enum state {
    SOUND,
    TO_BE_RETAKEN, /* a fork's copy, which the child's first thread has yet to lock again */
    HELD_AT_FORK,  /* a fork's copy, which nobody here can unlock */
    INCONSISTENT,  /* a robust one, whose holder died, until pthread_mutex_consistent */
    UNRECOVERABLE  /* it was unlocked without that */
};

static int create_mutex(void *object)
{
    pthread_mutex_t *mutex = object;
    const pthread_mutexattr_t *kind = &mutex->__kind;
    int held = object_state_at_fork(mutex);

    POKE(mutex->__forgiven, false);
    if (held == HELD_BY_FORKER && kind->__type == PTHREAD_MUTEX_NORMAL)
        POKE(mutex->__state, TO_BE_RETAKEN);
    else if (held != 0)
        POKE(mutex->__state, HELD_AT_FORK);
    return mutex_init(object,
                      (kind->__type == PTHREAD_MUTEX_RECURSIVE ? MUTEX_REENTRANT : 0) |
                          (kind->__protocol == PTHREAD_PRIO_INHERIT ? 0 : MUTEX_NO_INHERITANCE) |
                          (kind->__robust ? MUTEX_PASSES_ON : 0));
}

/* Misusing a normal mutex is a bug. For the other types POSIX specifies an error number. */
static bool checks_errors(const pthread_mutex_t *mutex)
{
    return mutex->__kind.__type != PTHREAD_MUTEX_NORMAL;
}

/* Whether `__holder` and `__depth` are kept. The kernel's mutex knows both, but is not asked. */
static bool is_tracked(const pthread_mutex_t *mutex)
{
    return mutex->__kind.__type == PTHREAD_MUTEX_RECURSIVE || mutex->__kind.__robust ||
           mutex->__kind.__protocol == PTHREAD_PRIO_PROTECT;
}

static bool is_mine(pthread_mutex_t *mutex)
{
    return is_tracked(mutex) && PEEK(mutex->__holder) == thread_self();
}

static mutex_t *native(pthread_mutex_t *mutex)
{
    mutex_t *m = object_ready(mutex, create_mutex);

    if ((checks_errors(mutex) || mutex->__kind.__robust) &&
        !__atomic_load_n(&mutex->__forgiven, __ATOMIC_ACQUIRE)) {
        sync_forgive(m);
        __atomic_store_n(&mutex->__forgiven, true, __ATOMIC_RELEASE);
    }
    if (unlikely(PEEK(mutex->__state) == TO_BE_RETAKEN) && thread_self() == sys_getpid()) {
        mutex_lock(m);
        POKE(mutex->__holder, thread_self());
        POKE(mutex->__state, SOUND);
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
    if (result == -E_NOT_OWNER && !checks_errors(mutex) && !mutex->__kind.__robust)
        fail(FAILURE_MISUSE, "unlocked, or waited with, a mutex that this thread does not hold");
    return result;
}

/* The caller has locked the kernel's mutex. Returns an error number. */
static int note_locked(pthread_mutex_t *mutex)
{
    if (!is_tracked(mutex))
        return 0;
    if (PEEK(mutex->__state) == UNRECOVERABLE) {
        mutex_unlock((mutex_t *)mutex);
        return ENOTRECOVERABLE;
    }

    int self = thread_self(), former = PEEK(mutex->__holder);

    POKE(mutex->__depth, former == self ? PEEK(mutex->__depth) + 1 : 1);
    POKE(mutex->__holder, self);
    if (former == 0 || former == self || !mutex->__kind.__robust)
        return 0;
    POKE(mutex->__state, INCONSISTENT);
    return EOWNERDEAD;
}

/* The caller is about to unlock it. Returns whether it is known to hold it. */
static bool note_unlocking(pthread_mutex_t *mutex)
{
    if (!is_mine(mutex))
        return false;
    if (RELAXED_ADD(mutex->__depth, -1) == 0) {
        POKE(mutex->__holder, 0);
        if (PEEK(mutex->__state) == INCONSISTENT)
            POKE(mutex->__state, UNRECOVERABLE);
    }
    return true;
}

/* The priority at which its holder runs, or 0. */
static int ceiling_of(const pthread_mutex_t *mutex)
{
    int ceiling = 0;

    if (mutex->__kind.__protocol == PTHREAD_PRIO_PROTECT)
        pthread_mutexattr_getprioceiling(&mutex->__kind, &ceiling);
    return ceiling;
}

/* Returns an error number. */
static int take(pthread_mutex_t *mutex, timeout_t timeout)
{
    mutex_t *m = native(mutex);
    int state = PEEK(mutex->__state);

    if (state == TO_BE_RETAKEN)
        explore_caveat("a second thread wanted a mutex that the first had held across a fork");

    int result = state == HELD_AT_FORK || state == TO_BE_RETAKEN
                     ? wait_in_vain("a lock held at the fork", timeout)
                     : DESPITE_SIGNALS(mutex_lock_timed(m, with_signals(timeout)));

    return result == 0 ? note_locked(mutex) : object_error(conform(mutex, result, timeout));
}

static int lock(pthread_mutex_t *mutex, timeout_t timeout)
{
    int ceiling = ceiling_of(mutex), error = ceiling ? ceiling_enter(ceiling) : 0;

    if (error == 0 && (error = take(mutex, timeout)) != 0 && error != EOWNERDEAD && ceiling)
        ceiling_leave(ceiling);
    return error;
}

int pthread_mutex_init(pthread_mutex_t *mutex, const pthread_mutexattr_t *attributes)
{
    *mutex = (pthread_mutex_t){.__kind = attributes ? *attributes : (pthread_mutexattr_t){0}};
    return object_init(mutex, mutex->__kind.__shared, create_mutex);
}

int pthread_mutex_destroy(pthread_mutex_t *mutex)
{
    return object_destroy(mutex);
}

int pthread_mutex_lock(pthread_mutex_t *mutex)
{
    return lock(mutex, FOREVER);
}

int pthread_mutex_trylock(pthread_mutex_t *mutex)
{
    int error = lock(mutex, NO_WAIT);

    return error == ETIMEDOUT ? EBUSY : error;
}

int pthread_mutex_timedlock(pthread_mutex_t *mutex, const struct timespec *deadline)
{
    timeout_t timeout;

    if (timeout_from_timespec(&timeout, CLOCK_REALTIME, deadline))
        return lock(mutex, timeout);

    int error = lock(mutex, timeout_at(1)); /* a malformed deadline matters only if it is needed */

    return error == ETIMEDOUT ? EINVAL : error;
}

int pthread_mutex_unlock(pthread_mutex_t *mutex)
{
    mutex_t *m = native(mutex);
    int ceiling = note_unlocking(mutex) ? ceiling_of(mutex) : 0;
    int result = mutex_unlock(m); /* after which another thread may free it */

    if (ceiling)
        ceiling_leave(ceiling);
    return result == 0 ? 0 : object_error(conform(mutex, result, FOREVER));
}

int pthread_mutex_consistent(pthread_mutex_t *mutex)
{
    if (PEEK(mutex->__state) != INCONSISTENT)
        return EINVAL;
    POKE(mutex->__state, SOUND);
    return 0;
}

int pthread_mutex_getprioceiling(const pthread_mutex_t *mutex, int *ceiling)
{
    return (*ceiling = ceiling_of(mutex)) != 0 ? 0 : EINVAL;
}

int pthread_mutex_setprioceiling(pthread_mutex_t *mutex, int ceiling, int *previous)
{
    int former, error = pthread_mutex_getprioceiling(mutex, &former);

    if (error != 0 || (error = is_mine(mutex) ? EDEADLK : take(mutex, FOREVER)) != 0)
        return error;
    error = pthread_mutexattr_setprioceiling(&mutex->__kind, ceiling);
    note_unlocking(mutex);
    mutex_unlock(native(mutex));
    if (error == 0 && previous)
        *previous = former;
    return error;
}

static int create_condition(void *condition)
{
    return condition_init(condition, CONDITION_SPURIOUS);
}

int pthread_cond_init(pthread_cond_t *condition, const pthread_condattr_t *attributes)
{
    *condition = (pthread_cond_t){.__clock = attributes ? attributes->__clock : CLOCK_REALTIME};
    return object_init(condition, attributes && attributes->__shared, create_condition);
}

int pthread_cond_destroy(pthread_cond_t *condition)
{
    return object_destroy(condition);
}

/* As on Linux, a wait undoes only one lock of a recursive mutex. If that leaves it locked, the wait
 * gives up a mutex of its own. */
static int wait_still_holding(condition_t *queue, timeout_t timeout)
{
    mutex_t spare;

    mutex_init(&spare, MUTEX_PLAIN);
    mutex_lock(&spare);

    int result = condition_wait(queue, &spare, timeout);

    mutex_unlock(&spare);
    sync_destroy(&spare);
    return result;
}

/* A signal's handler makes the wait return, which POSIX allows. */
static int await(pthread_cond_t *condition, pthread_mutex_t *mutex, timeout_t timeout)
{
    condition_t *queue = object_ready(condition, create_condition);
    mutex_t *m = native(mutex);
    int result, error = 0;

    timeout = cancelable(timeout);
    if (is_mine(mutex) && PEEK(mutex->__depth) > 1) {
        result = wait_still_holding(queue, timeout);
    } else {
        bool was_mine = note_unlocking(mutex);

        result = conform(mutex, condition_wait(queue, m, timeout), FOREVER);
        error = was_mine ? note_locked(mutex) : 0;
    }
    if (result == -E_INTR)
        pthread_exit(PTHREAD_CANCELED);
    return error != 0 || result == -E_SIGNAL ? error : object_error(result);
}

int pthread_cond_wait(pthread_cond_t *condition, pthread_mutex_t *mutex)
{
    return await(condition, mutex, FOREVER);
}

int pthread_cond_timedwait(pthread_cond_t *condition, pthread_mutex_t *mutex,
                           const struct timespec *deadline)
{
    timeout_t timeout;

    return timeout_from_timespec(&timeout, condition->__clock, deadline)
               ? await(condition, mutex, timeout)
               : EINVAL;
}

int pthread_cond_signal(pthread_cond_t *condition)
{
    return object_error(WITHOUT_FENCE(condition_signal(object_ready(condition, create_condition))));
}

int pthread_cond_broadcast(pthread_cond_t *condition)
{
    return object_error(
        WITHOUT_FENCE(condition_signal_all(object_ready(condition, create_condition))));
}

/* POSIX lets a spinlock's waiter sleep. One that really spun would only burn its time slice while
 * the holder is preempted, and its deadlocks could not be reported. */
int pthread_spin_init(pthread_spinlock_t *spinlock, int shared UNUSED)
{
    return pthread_mutex_init(spinlock, &(pthread_mutexattr_t){.__shared = true}); /* as on Linux */
}

int pthread_spin_destroy(pthread_spinlock_t *spinlock)
    __attribute__((alias("pthread_mutex_destroy")));
int pthread_spin_lock(pthread_spinlock_t *spinlock) __attribute__((alias("pthread_mutex_lock")));
int pthread_spin_trylock(pthread_spinlock_t *spinlock)
    __attribute__((alias("pthread_mutex_trylock")));

int pthread_spin_unlock(pthread_spinlock_t *spinlock)
{
    return WITHOUT_FENCE(pthread_mutex_unlock(spinlock));
}

static void unlock(void *mutex)
{
    (void)WITHOUT_FENCE(pthread_mutex_unlock(mutex));
}

/* Every caller takes the mutex, which is how the explorer knows that it comes after `routine`. */
int pthread_once(pthread_once_t *once, void (*routine)(void))
{
    native(&once->__mutex);
    if (PEEK(once->__mutex.__state) == HELD_AT_FORK) /* as on Linux, the child starts afresh */
        POKE(once->__mutex.__state, SOUND);
    (void)WITHOUT_FENCE(pthread_mutex_lock(&once->__mutex));
    pthread_cleanup_push(unlock, &once->__mutex);
    if (!once->__done)
        routine();
    once->__done = true;
    pthread_cleanup_pop(true);
    return 0;
}
