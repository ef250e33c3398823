/* The stations that are neither locks nor channels. Each states its rules where it checks them. */
#include "torture.h"

#include <atomic_counter.h>
#include <barrier.h>
#include <deadline_map.h>
#include <event.h>
#include <executor.h>

enum { PARTIES = 3, CHAIN = 4 };

struct shared {
    union {
        barrier_t barrier;
        event_t event;
        atomic_counter_t counter;
        deadline_map_t map;
        executor_t executor;
        mutex_t chain[CHAIN];
    };
    int given, taken; /* atomic; each station says of what */
};

static bool never(struct station *station __attribute__((unused)))
{
    return false;
}

static void destroy(struct station *station)
{
    REQUIRE(station, sync_destroy(station->state) == 0);
}

/* given: rounds completed. taken: threads that passed. */
static void barrier_open(struct station *station)
{
    REQUIRE(station, barrier_init(station->state, PARTIES, station->variant) == 0);
}

static bool enough_wait(struct station *station)
{
    int waiting = 0;

    for (int i = 0; i < WORKERS_PER_STATION; i++)
        waiting += station->workers[i].is_due != NULL;
    return waiting >= PARTIES;
}

static int barrier_step(struct worker *worker)
{
    struct shared *shared = worker->station->state;
    int result = barrier_wait(&shared->barrier, random_timeout_until(worker, enough_wait));

    ADD(shared->given, result == BARRIER_LAST);
    ADD(shared->taken, result >= 0);
    return result < 0 ? result : 0;
}

static void barrier_close(struct station *station)
{
    struct shared *shared = station->state;

    if (station->variant == BARRIER_CYCLIC)
        REQUIRE(station, shared->taken == PARTIES * shared->given);
    else
        REQUIRE(station, shared->given == (shared->taken > 0));
    destroy(station);
}

/* given: pulses begun. taken: pulses finished. Worker 0 pulses, and the others wait. */
static void event_open(struct station *station)
{
    REQUIRE(station, event_init(station->state, station->variant) == 0);
}

static bool is_latched(struct station *station)
{
    return station->variant <= EVENT_LATCH_WITH_ONE && ((struct shared *)station->state)->taken > 0;
}

static int event_step(struct worker *worker)
{
    struct station *station = worker->station;
    struct shared *shared = station->state;
    int finished_before = ADD(shared->taken, 0), result;

    if (worker->number > 0) {
        bool was_latched = is_latched(station);

        result = event_wait(&shared->event, random_timeout_until(worker, is_latched));
        REQUIRE(station,
                was_latched ? result == 0 : result != 0 || shared->given > finished_before);
    } else if ((result = thread_sleep(timeout_in(random_delay(worker)))) == 0) {
        ADD(shared->given, 1);
        REQUIRE(station, event_pulse_all(&shared->event) == 0);
        REQUIRE(station, station->variant != EVENT_RESETTABLE || event_reset(&shared->event) == 0);
        ADD(shared->taken, 1);
    }
    return result;
}

/* given: increments. */
static void counter_open(struct station *station)
{
    REQUIRE(station, counter_init(station->state, 0) == 0);
}

static int counter_step(struct worker *worker)
{
    struct shared *shared = worker->station->state;
    int threshold = counter_increment(&shared->counter) + random_below(&worker->random, 3) - 1;

    ADD(shared->given, 1);
    int result =
        counter_wait_above(&shared->counter, threshold, random_timeout_until(worker, never));
    REQUIRE(worker->station, result != 0 || counter_get(&shared->counter) > threshold);
    return result;
}

static void counter_close(struct station *station)
{
    struct shared *shared = station->state;

    REQUIRE(station, counter_get(&shared->counter) == shared->given);
    destroy(station);
}

/* Each worker has a key of its own. */
static void map_open(struct station *station)
{
    REQUIRE(station, deadline_map_init(station->state) == 0);
}

static int map_step(struct worker *worker)
{
    struct station *station = worker->station;
    deadline_map_t *map = station->state;
    intptr_t key = worker->number, value = (intptr_t)worker->random, found;

    deadline_map_remove(map, key);
    REQUIRE(station, deadline_map_put(map, key, value) == 0);
    nanos_t time = time_after(random_delay(worker));
    REQUIRE(station, deadline_map_remove_at(map, key, time) == 0);
    REQUIRE(station, deadline_map_get(map, key, &found) == 0 ? found == value : time_now() >= time);
    int result = thread_sleep(timeout_interruptible(timeout_at(time)));
    REQUIRE(station, result != 0 || !deadline_map_contains(map, key));
    return result;
}

/* given: tasks accepted. taken: tasks run or cancelled. */
static void executor_open(struct station *station)
{
    REQUIRE(station, executor_init(station->state, 2) == 0);
}

static void count_task(void *shared)
{
    ADD(((struct shared *)shared)->taken, 1);
}

static int executor_step(struct worker *worker)
{
    struct shared *shared = worker->station->state;
    delay_id_t id;
    int result =
        executor_submit_after(&shared->executor, random_delay(worker), count_task, shared, &id);

    if (result != 0)
        return result;
    ADD(shared->given, 1);
    result = thread_sleep(timeout_interruptible(timeout_in(random_delay(worker))));
    ADD(shared->taken, executor_cancel(&shared->executor, id) == 0);
    return result;
}

static void executor_close(struct station *station)
{
    struct shared *shared = station->state;

    REQUIRE(station, executor_shutdown_now(&shared->executor) == 0);
    REQUIRE(station, executor_await(&shared->executor, FOREVER) == 0);
    REQUIRE(station, shared->taken == shared->given && executor_destroy(&shared->executor) == 0);
}

/* Mutexes taken in order, so that priorities pass along chains. */
static void chain_open(struct station *station)
{
    for (int i = 0; i < CHAIN; i++)
        REQUIRE(station, mutex_init(&((struct shared *)station->state)->chain[i], 0) == 0);
}

static int lock_from(struct worker *worker, int first)
{
    mutex_t *mutex = &((struct shared *)worker->station->state)->chain[first];
    int result = mutex_lock_timed(mutex, random_timeout(worker));

    if (result != 0)
        return result;
    dawdle(worker);
    if (first + 1 < CHAIN && random_below(&worker->random, 4) > 0)
        result = lock_from(worker, first + 1);
    REQUIRE(worker->station, mutex_unlock(mutex) == 0);
    return result;
}

static int chain_step(struct worker *worker)
{
    return lock_from(worker, random_below(&worker->random, CHAIN));
}

static void chain_close(struct station *station)
{
    for (int i = 0; i < CHAIN; i++)
        REQUIRE(station, sync_destroy(&((struct shared *)station->state)->chain[i]) == 0);
}

/* A thread is made, unparked and joined. A join that is given up leaves it to be detached. */
static int park_once(void *unused __attribute__((unused)))
{
    return thread_park(FOREVER) + 1;
}

static int thread_step(struct worker *worker)
{
    int id = thread_create(park_once, NULL), status = 0;

    dawdle(worker);
    REQUIRE(worker->station, id > 0 && thread_unpark(id) == 0);
    int result = thread_join_timed(id, &status, random_timeout(worker));
    REQUIRE(worker->station, result == 0 ? status == 1 : thread_detach(id) == 0);
    return result;
}

static void nothing(struct station *station __attribute__((unused)))
{
}

#define KIND(open, step, close)                                                                    \
    &(const struct station_kind)                                                                   \
    {                                                                                              \
        sizeof(struct shared), open, step, close                                                   \
    }

struct station other_stations[] = {
    STATION("barrier-cyclic", KIND(barrier_open, barrier_step, barrier_close), 0, BARRIER_CYCLIC),
    STATION("barrier-once", KIND(barrier_open, barrier_step, barrier_close), 0, BARRIER_ONE_SHOT),
    STATION("event-latch", KIND(event_open, event_step, destroy), 0, EVENT_LATCH),
    STATION("event-latch-one", KIND(event_open, event_step, destroy), 0, EVENT_LATCH_WITH_ONE),
    STATION("event-automatic", KIND(event_open, event_step, destroy), 0, EVENT_AUTOMATIC),
    STATION("event-resettable", KIND(event_open, event_step, destroy), 0, EVENT_RESETTABLE),
    STATION("counter", KIND(counter_open, counter_step, counter_close), 0, 0),
    STATION("deadline-map", KIND(map_open, map_step, destroy), 0, 0),
    STATION("executor", KIND(executor_open, executor_step, executor_close), 0, 0),
    STATION("mutex-chain", KIND(chain_open, chain_step, chain_close), 0, 0),
    STATION("park-and-join", KIND(nothing, thread_step, nothing), 0, 0),
    {0},
};
