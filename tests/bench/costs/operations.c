/* The basic operations, between at most two threads. */
#include "costs.h"

#include <assert.h>
#include <monitor.h>
#include <mutex.h>

static semaphore_t ping, pong;
static mutex_t mutex;

/* A one-slot buffer. */
static monitor_t monitor; /* guards the variables below */
static bool full;
static int slot, items_put, items_taken;

enum { NOT_FULL, NOT_EMPTY, BUFFER_CONDITIONS };

static void sem_pairs(int count)
{
    for (; count > 0; count--) {
        down(&ping);
        up(&ping);
    }
}

static void mutex_pairs(int count)
{
    for (; count > 0; count--) {
        mutex_lock(&mutex);
        mutex_unlock(&mutex);
    }
}

static void monitor_visits(int count)
{
    for (; count > 0; count--) {
        monitor_enter(&monitor);
        monitor_leave(&monitor);
    }
}

static void round_trips(int count)
{
    for (; count > 0; count--) {
        up(&ping);
        down(&pong);
    }
}

static int answer(void *unused)
{
    (void)unused;
    while (down(&ping) == 0)
        up(&pong);
    return 0;
}

/* With `while`, one text serves every discipline. */
static void produce(int count)
{
    for (; count > 0; count--) {
        monitor_enter(&monitor);
        while (full)
            cond_wait(&monitor.cv[NOT_FULL]);
        slot = items_put++;
        full = true;
        cond_signal(&monitor.cv[NOT_EMPTY]);
        monitor_leave(&monitor);
    }
}

static int consume(void *unused)
{
    (void)unused;
    for (;;) {
        monitor_enter(&monitor);
        while (!full)
            if (cond_wait(&monitor.cv[NOT_EMPTY]) != 0)
                return 0;
        assert(slot == items_taken);
        items_taken++;
        full = false;
        cond_signal(&monitor.cv[NOT_FULL]);
        monitor_leave(&monitor);
    }
}

static void measure_buffer(enum discipline discipline)
{
    monitor_init_as(&monitor, BUFFER_CONDITIONS, discipline);
    helpers_start(1, consume);
    measure("buffer_item", discipline, produce, BATCH_SIZE);
    helpers_stop();
    assert(items_taken == items_put);
    sync_destroy(&monitor);
}

void measure_operations(void)
{
    sem_init(&ping, 1);
    sem_init(&pong, 0);
    measure("sem_pair", 0, sem_pairs, BATCH_SIZE);
    down(&ping);
    helpers_start(1, answer);
    measure("sem_ping_pong", 0, round_trips, BATCH_SIZE);
    helpers_stop();
    sync_destroy(&ping);
    sync_destroy(&pong);

    mutex_init(&mutex, 0);
    measure("mutex_pair", 0, mutex_pairs, BATCH_SIZE);
    sync_destroy(&mutex);

    monitor_init(&monitor, 1);
    measure("monitor_enter_leave", 0, monitor_visits, BATCH_SIZE);
    sync_destroy(&monitor);

    for (int discipline = 0; discipline < DISCIPLINE_COUNT; discipline++)
        measure_buffer(discipline);
}
