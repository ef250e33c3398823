/* The stations that are locks. The rule: a writer is alone, and no update is lost. */
#include "torture.h"

#include <cas_cell.h>
#include <mutex.h>
#include <rwlock.h>
#include <spin_locks.h>
#include <synchronizer.h>

union lock {
    semaphore_t sem;
    mutex_t mutex;
    rwlock_t rwlock;
    synchronizer_t sync;
    cas_cell_t cell;
    tas_lock_t tas;
    cas_lock_t cas;
    ticket_lock_t ticket;
    volatile bool flag;
};

struct lock_calls {
    int (*init)(union lock *lock, int variant);
    int (*lock)(union lock *lock, timeout_t timeout);
    int (*unlock)(union lock *lock);
    int (*read_lock)(union lock *lock, timeout_t timeout);
    int (*destroy)(union lock *lock); /* NULL for sync_destroy */
};

struct room {
    union lock lock;
    int readers, writers, writes; /* atomic */
    volatile int guarded_writes;  /* has only the lock to protect it */
};

/* Defines NAME_calls from three expressions in `lock`, `variant` and `timeout`. */
#define LOCK_CALLS(name, init_, lock_, unlock_, ...)                                               \
    static int name##_make(union lock *lock, int variant)                                          \
    {                                                                                              \
        return (void)lock, (void)variant, init_;                                                   \
    }                                                                                              \
    static int name##_acquire(union lock *lock, timeout_t timeout)                                 \
    {                                                                                              \
        return (void)timeout, lock_;                                                               \
    }                                                                                              \
    static int name##_release(union lock *lock)                                                    \
    {                                                                                              \
        return unlock_;                                                                            \
    }                                                                                              \
    static const struct lock_calls name##_calls = {                                                \
        .init = name##_make, .lock = name##_acquire, .unlock = name##_release, __VA_ARGS__}

static int read_lock(union lock *lock, timeout_t timeout)
{
    return rwlock_read_lock(&lock->rwlock, timeout);
}

static int lock_twice(mutex_t *mutex, timeout_t timeout)
{
    int result = mutex_lock_timed(mutex, timeout);

    return result != 0 ? result : mutex_lock(mutex);
}

static bool take_state(synchronizer_t *sync, intptr_t unused __attribute__((unused)))
{
    return synchronizer_swap_state(sync, 0, 1);
}

static bool give_state(synchronizer_t *sync, intptr_t unused __attribute__((unused)))
{
    return synchronizer_swap_state(sync, 1, 0);
}

static const struct synchronizer_rules lock_rules[] = {
    {.try_acquire = take_state, .try_release = give_state},
    {.try_acquire = take_state, .try_release = give_state, .barging = true},
};

static int destroy_synchronizer(union lock *lock)
{
    return synchronizer_destroy(&lock->sync);
}

static int destroy_nothing(union lock *lock __attribute__((unused)))
{
    return 0;
}

/* The control: its test and its set are two steps, which only another CPU or an interrupt at just
 * that point can come between. A torture that lets it pass proves nothing. */
static int lock_badly(volatile bool *flag)
{
    if (*flag)
        return -E_TIMEOUT;
    *flag = true;
    return 0;
}

/* A spinner wastes its whole slice if the holder is off its CPU, so most workers only try. */
#define SPIN_CALLS(kind)                                                                           \
    LOCK_CALLS(kind, 0,                                                                            \
               timeout.deadline > 0 ? (kind##_try_lock(&lock->kind) ? 0 : -E_TIMEOUT)              \
                                    : (kind##_lock(&lock->kind), 0),                               \
               kind##_unlock(&lock->kind), .destroy = destroy_nothing)

LOCK_CALLS(sem, sem_init(&lock->sem, 1), down_timed(&lock->sem, timeout), up(&lock->sem));
LOCK_CALLS(mutex, mutex_init(&lock->mutex, variant), mutex_lock_timed(&lock->mutex, timeout),
           mutex_unlock(&lock->mutex));
LOCK_CALLS(reentrant, mutex_init(&lock->mutex, MUTEX_REENTRANT), lock_twice(&lock->mutex, timeout),
           mutex_unlock(&lock->mutex) ?: mutex_unlock(&lock->mutex));
LOCK_CALLS(rwlock, rwlock_init(&lock->rwlock, variant), rwlock_write_lock(&lock->rwlock, timeout),
           rwlock_unlock(&lock->rwlock), .read_lock = read_lock);
LOCK_CALLS(queued, synchronizer_init(&lock->sync, &lock_rules[variant], 0),
           synchronizer_acquire(&lock->sync, 0, timeout), !synchronizer_release(&lock->sync, 0),
           .destroy = destroy_synchronizer);
LOCK_CALLS(cell, cas_cell_init(&lock->cell, 0), cas_cell_swap(&lock->cell, 0, 1) ? 0 : -E_TIMEOUT,
           !cas_cell_swap(&lock->cell, 1, 0));
LOCK_CALLS(broken, 0, lock_badly(&lock->flag), lock->flag = false, .destroy = destroy_nothing);
SPIN_CALLS(tas);
SPIN_CALLS(cas);
SPIN_CALLS(ticket);

static void lock_open(struct station *station)
{
    const struct lock_calls *calls = station->calls;

    REQUIRE(station, calls->init(station->state, station->variant) == 0);
}

static void stay(struct worker *worker)
{
    const struct lock_calls *calls = worker->station->calls;

    if (calls->destroy != destroy_nothing) /* nobody may sleep with a spinlock */
        dawdle(worker);
}

static void read_in(struct room *room, struct worker *worker)
{
    ADD(room->readers, 1);
    REQUIRE(worker->station, room->writers == 0);
    stay(worker);
    ADD(room->readers, -1);
}

static void write_in(struct room *room, struct worker *worker)
{
    int writes = room->guarded_writes, writers = ADD(room->writers, 1);

    REQUIRE(worker->station, writers == 1 && room->readers == 0);
    stay(worker);
    room->guarded_writes = writes + 1;
    ADD(room->writes, 1);
    ADD(room->writers, -1);
}

static int lock_step(struct worker *worker)
{
    const struct lock_calls *calls = worker->station->calls;
    struct room *room = worker->station->state;
    bool reading = calls->read_lock && random_below(&worker->random, 2);
    int result = (reading ? calls->read_lock : calls->lock)(&room->lock, random_timeout(worker));

    if (result == 0) {
        (reading ? read_in : write_in)(room, worker);
        REQUIRE(worker->station, calls->unlock(&room->lock) == 0);
    }
    return result;
}

static void lock_close(struct station *station)
{
    const struct lock_calls *calls = station->calls;
    struct room *room = station->state;

    REQUIRE(station, room->guarded_writes == room->writes);
    REQUIRE(station, calls->lock(&room->lock, NO_WAIT) == 0 && calls->unlock(&room->lock) == 0);
    REQUIRE(station, (calls->destroy ? calls->destroy(&room->lock) : sync_destroy(room)) == 0);
}

static const struct station_kind kind = {sizeof(struct room), lock_open, lock_step, lock_close};

struct station broken_station = STATION("broken-lock", &kind, &broken_calls, 0);

struct station lock_stations[] = {
    STATION("semaphore-lock", &kind, &sem_calls, 0),
    STATION("mutex", &kind, &mutex_calls, MUTEX_PLAIN),
    STATION("mutex-no-inheritance", &kind, &mutex_calls, MUTEX_NO_INHERITANCE),
    STATION("mutex-reentrant", &kind, &reentrant_calls, 0),
    STATION("rwlock-readers-first", &kind, &rwlock_calls, RWLOCK_READERS_FIRST),
    STATION("rwlock-writers-first", &kind, &rwlock_calls, RWLOCK_WRITERS_FIRST),
    STATION("rwlock-alternating", &kind, &rwlock_calls, RWLOCK_ALTERNATING),
    STATION("synchronizer", &kind, &queued_calls, 0),
    STATION("synchronizer-barging", &kind, &queued_calls, 1),
    STATION("cas-cell", &kind, &cell_calls, 0),
    STATION("spinlock-tas", &kind, &tas_calls, 0),
    STATION("spinlock-cas", &kind, &cas_calls, 0),
    STATION("spinlock-ticket", &kind, &ticket_calls, 0),
    {0},
};
