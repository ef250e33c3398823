#include "portable.h"

static pthread_mutex_t mutex; /* zero-filled, like the other objects here */
static pthread_cond_t condition;
static pthread_rwlock_t rwlock;
static pthread_spinlock_t spinlock;
static pthread_barrier_t barrier;
static int count;

static void increment_slowly(void)
{
    int seen = count;

    sched_yield();
    count = seen + 1;
}

/* So many that time slices end while an object is being made. */
enum { FRESH = 8000 };

static sem_t fresh[FRESH];

static void *post_to_each(void *arg)
{
    for (int i = 0; i < FRESH; i++)
        sem_post(&fresh[i]);
    return arg;
}

CHECK(threads_that_first_use_an_object_together_get_the_same_one, "")
{
    together(2, post_to_each);
    for (int i = 0; i < FRESH; i++)
        assert(sem_getvalue(&fresh[i], &count) == 0 && count == 2);
}

static void *try_mutex(void *arg)
{
    intptr_t result = pthread_mutex_trylock(arg);

    if (result == 0)
        pthread_mutex_unlock(arg);
    return (void *)result;
}

static void *unlock_mutex(void *arg)
{
    return (void *)(intptr_t)pthread_mutex_unlock(arg);
}

static void *lock_mutex_briefly(void *arg)
{
    struct timespec deadline = soon(CLOCK_REALTIME);
    intptr_t result = pthread_mutex_timedlock(arg, &deadline);

    assert(result == 0 || now_on(CLOCK_REALTIME) >= nanoseconds(deadline));
    return (void *)result;
}

CHECK(a_held_mutex_refuses_tries_and_times_out, "")
{
    assert(pthread_mutex_timedlock(&mutex, &(struct timespec){0, 0}) == 0);
    assert(pthread_mutex_trylock(&mutex) == EBUSY && elsewhere(try_mutex, &mutex) == EBUSY);
    assert(elsewhere(lock_mutex_briefly, &mutex) == ETIMEDOUT);
    assert((intptr_t)lock_mutex_briefly(&mutex) == ETIMEDOUT);
    assert(pthread_mutex_timedlock(&mutex, &(struct timespec){0, -1}) == EINVAL);
    assert(pthread_mutex_destroy(&mutex) == EBUSY);
    assert(pthread_mutex_unlock(&mutex) == 0 && pthread_mutex_destroy(&mutex) == 0);
}

CHECK(a_mutex_stays_locked_when_its_owner_ends, "")
{
    assert(elsewhere(lock_mutex_briefly, &mutex) == 0);
    assert(pthread_mutex_trylock(&mutex) == EBUSY);
    assert((intptr_t)lock_mutex_briefly(&mutex) == ETIMEDOUT);
}

static void make_mutex(int type)
{
    pthread_mutexattr_t attributes;

    pthread_mutexattr_init(&attributes);
    assert(pthread_mutexattr_settype(&attributes, 99) == EINVAL);
    assert(pthread_mutexattr_settype(&attributes, type) == 0);
    assert(pthread_mutex_init(&mutex, &attributes) == 0);
}

CHECK(an_error_checking_mutex_reports_misuse, "")
{
    make_mutex(PTHREAD_MUTEX_ERRORCHECK);
    assert(pthread_mutex_unlock(&mutex) == EPERM);
    assert(pthread_cond_wait(&condition, &mutex) == EPERM);
    assert(pthread_mutex_lock(&mutex) == 0);
    assert(pthread_mutex_lock(&mutex) == EDEADLK);
    assert(pthread_mutex_timedlock(&mutex, &(struct timespec){0, 0}) == EDEADLK);
    assert(elsewhere(unlock_mutex, &mutex) == EPERM && pthread_mutex_unlock(&mutex) == 0);
}

CHECK(a_recursive_mutex_counts_its_levels, "")
{
    make_mutex(PTHREAD_MUTEX_RECURSIVE);
    assert(pthread_mutex_lock(&mutex) == 0 && pthread_mutex_trylock(&mutex) == 0);
    assert(pthread_mutex_unlock(&mutex) == 0 && elsewhere(try_mutex, &mutex) == EBUSY);
    assert(pthread_mutex_unlock(&mutex) == 0 && elsewhere(try_mutex, &mutex) == 0);
    assert(pthread_mutex_unlock(&mutex) == EPERM);
}

static void *take_turn(void *number)
{
    pthread_mutex_lock(&mutex);
    while (count != 5 - (intptr_t)number)
        assert(pthread_cond_wait(&condition, &mutex) == 0);
    count++;
    pthread_mutex_unlock(&mutex);
    pthread_cond_broadcast(&condition);
    return NULL;
}

CHECK(a_broadcast_outside_the_lock_wakes_every_waiter, "")
{
    together(6, take_turn);
    assert(count == 6 && pthread_cond_destroy(&condition) == 0);
}

CHECK(a_timed_condition_wait_returns_with_the_mutex, "")
{
    struct timespec deadline = soon(CLOCK_MONOTONIC);
    pthread_condattr_t attributes;

    pthread_condattr_init(&attributes);
    assert(pthread_condattr_setclock(&attributes, CLOCK_MONOTONIC) == 0);
    pthread_cond_init(&condition, &attributes);
    pthread_mutex_lock(&mutex);
    pthread_cond_signal(&condition); /* is not kept */
    assert(pthread_cond_timedwait(&condition, &mutex, &deadline) == ETIMEDOUT);
    assert(now_on(CLOCK_MONOTONIC) >= nanoseconds(deadline) &&
           elsewhere(try_mutex, &mutex) == EBUSY);
    assert(pthread_cond_timedwait(&condition, &mutex, &(struct timespec){0, -1}) == EINVAL);
}

CHECK(semaphore_calls_report_through_errno, "")
{
    static sem_t sem;
    struct timespec deadline = soon(CLOCK_REALTIME);
    int value;

    assert(sem_trywait(&sem) == -1 && errno == EAGAIN);
    assert(sem_timedwait(&sem, &deadline) == -1 && errno == ETIMEDOUT);
    assert(sem_timedwait(&sem, &(struct timespec){0, -1}) == -1 && errno == EINVAL);
    assert(sem_post(&sem) == 0 && sem_timedwait(&sem, &deadline) == 0 && sem_destroy(&sem) == 0);
    assert(sem_init(&sem, 0, 0x80000000U) == -1 && errno == EINVAL);
    assert(sem_init(&sem, 0, INT32_MAX) == 0 && sem_post(&sem) == -1 && errno == EOVERFLOW);
    assert(sem_wait(&sem) == 0 && sem_getvalue(&sem, &value) == 0 && value == INT32_MAX - 1);
}

/* Returns 1 if it may read, and 2 more if it may write. */
static void *probe_rwlock(void *arg)
{
    struct timespec deadline = soon(CLOCK_REALTIME);
    int reading = pthread_rwlock_tryrdlock(arg);

    if (reading == 0)
        pthread_rwlock_unlock(arg);
    else
        assert(reading == EBUSY && pthread_rwlock_timedrdlock(arg, &deadline) == ETIMEDOUT);

    int writing = pthread_rwlock_trywrlock(arg);

    if (writing == 0)
        pthread_rwlock_unlock(arg);
    else
        assert(writing == EBUSY && pthread_rwlock_timedwrlock(arg, &deadline) == ETIMEDOUT);
    return (void *)(intptr_t)((reading == 0) + 2 * (writing == 0));
}

CHECK(readers_share_a_lock_and_a_writer_does_not, "")
{
    assert(pthread_rwlock_rdlock(&rwlock) == 0 && elsewhere(probe_rwlock, &rwlock) == 1);
    assert(pthread_rwlock_unlock(&rwlock) == 0 && elsewhere(probe_rwlock, &rwlock) == 3);
    assert(pthread_rwlock_wrlock(&rwlock) == 0 && elsewhere(probe_rwlock, &rwlock) == 0);
    assert(pthread_rwlock_rdlock(&rwlock) == EDEADLK);
    assert(pthread_rwlock_unlock(&rwlock) == 0 && pthread_rwlock_destroy(&rwlock) == 0);
}

static void *meet_three_times(void *arg __attribute__((unused)))
{
    intptr_t serial = 0;

    for (int round = 1; round <= 3; round++) {
        __atomic_add_fetch(&count, 1, __ATOMIC_SEQ_CST);
        serial += pthread_barrier_wait(&barrier) == PTHREAD_BARRIER_SERIAL_THREAD;
        assert(__atomic_load_n(&count, __ATOMIC_SEQ_CST) >= 4 * round);
    }
    return (void *)serial;
}

CHECK(a_barrier_picks_one_serial_thread_each_round, "")
{
    assert(pthread_barrier_init(&barrier, NULL, 0) == EINVAL);
    assert(pthread_barrier_init(&barrier, NULL, 4) == 0);
    assert(together(4, meet_three_times) == 3 && pthread_barrier_destroy(&barrier) == 0);
}

static void *increment_under_spinlock(void *arg)
{
    pthread_spin_lock(&spinlock);
    assert(pthread_spin_trylock(&spinlock) == EBUSY);
    increment_slowly();
    pthread_spin_unlock(&spinlock);
    return arg;
}

CHECK(a_spinlock_excludes, "")
{
    assert(pthread_spin_init(&spinlock, PTHREAD_PROCESS_PRIVATE) == 0);
    together(4, increment_under_spinlock);
    assert(count == 4 && pthread_spin_destroy(&spinlock) == 0);
}

static void *initialize_once(void *arg)
{
    static pthread_once_t once = PTHREAD_ONCE_INIT;

    assert(pthread_once(&once, increment_slowly) == 0 && count == 1);
    return arg;
}

CHECK(once_runs_its_routine_before_any_caller_returns, "")
{
    together(4, initialize_once);
}
