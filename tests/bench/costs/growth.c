/* How costs grow with the number of threads, timers and items. */
#include "costs.h"

#include <assert.h>
#include <barrier.h>
#include <delay_queue.h>
#include <thread.h>

/* Virtual time never gets this far, so a deadline after it is always cancelled. */
#define FAR_OFF (1000000 * SECOND)

static int size;
static semaphore_t call, reply;
static delay_queue_t delays;
static barrier_t barrier;

static monitor_t monitor; /* guards the variable below */
static int listening;

enum { NEWS, ALL_LISTENING /* listening == size */, BROADCAST_CONDITIONS };

/* The same series in every run, from 1 to 65,536. */
static nanos_t scattered(void)
{
    static uint32_t state;

    state = state * 1664525 + 1013904223;
    return 1 + (state >> 16);
}

/* Each call wakes the oldest helper, which replies and goes to the back of the queue. */
static void calls(int count)
{
    for (; count > 0; count--) {
        up(&call);
        down(&reply);
    }
}

static int serve_untimed(void *unused)
{
    (void)unused;
    while (down(&call) == 0)
        up(&reply);
    return 0;
}

static int serve_with_scattered_deadlines(void *unused)
{
    (void)unused;
    while (down_timed(&call, timeout_at(FAR_OFF + scattered())) == 0)
        up(&reply);
    return 0;
}

/* The oldest helper has the earliest deadline, so timers leave in the order of their expiry. */
static int serve_with_rising_deadlines(void *unused)
{
    static nanos_t deadline = FAR_OFF;

    (void)unused;
    while (down_timed(&call, timeout_at(deadline++)) == 0)
        up(&reply);
    return 0;
}

static void measure_calls(const char *name, int (*serve)(void *))
{
    sem_init(&call, 0);
    sem_init(&reply, 0);
    helpers_start(size, serve);
    measure(name, size, calls, BATCH_SIZE);
    helpers_stop();
    sync_destroy(&call);
    sync_destroy(&reply);
}

/* An item is its own time. Each is put back a little later, but still in the past, so it is due. */
static void takes_and_puts(int count)
{
    for (; count > 0; count--) {
        intptr_t time;
        int result = delay_queue_take(&delays, &time, NO_WAIT);

        assert(result == 0);
        time += (intptr_t)scattered();
        delay_queue_put(&delays, time, time, NULL);
    }
}

static void measure_delay_queue(void)
{
    delay_queue_init(&delays);
    thread_sleep(timeout_in(SECOND));
    for (int i = 0; i < size; i++) {
        nanos_t time = scattered();

        delay_queue_put(&delays, (intptr_t)time, time, NULL);
    }
    measure("delay_queue_items", size, takes_and_puts, BATCH_SIZE);
    assert(delay_queue_size(&delays) == size);
    sync_destroy(&delays);
}

static void broadcasts(int count)
{
    monitor_enter(&monitor);
    for (; count > 0; count--) {
        listening = 0;
        cond_broadcast(&monitor.cv[NEWS]);
        while (listening < size)
            cond_wait(&monitor.cv[ALL_LISTENING]);
    }
    monitor_leave(&monitor);
}

static int listen(void *unused)
{
    (void)unused;
    monitor_enter(&monitor);
    do {
        if (++listening == size)
            cond_signal(&monitor.cv[ALL_LISTENING]);
    } while (cond_wait(&monitor.cv[NEWS]) == 0);
    return 0;
}

static void barrier_rounds(int count)
{
    for (; count > 0; count--)
        barrier_wait(&barrier, FOREVER);
}

static int keep_arriving(void *unused)
{
    (void)unused;
    while (barrier_wait(&barrier, FOREVER) >= 0)
        continue;
    return 0;
}

/* A round wakes every thread, so a batch has fewer rounds as the threads grow in number. */
static void measure_rounds(void)
{
    int rounds = 10 * BATCH_SIZE / size;

    monitor_init_as(&monitor, BROADCAST_CONDITIONS, SIGNAL_AND_CONTINUE);
    listening = 0;
    helpers_start(size, listen);
    measure("broadcast", size, broadcasts, rounds);
    helpers_stop();
    sync_destroy(&monitor);

    barrier_init(&barrier, size, BARRIER_CYCLIC);
    helpers_start(size - 1, keep_arriving);
    measure("barrier_round", size, barrier_rounds, rounds);
    helpers_stop();
    sync_destroy(&barrier);
}

void measure_growth(int new_size)
{
    size = new_size;
    measure_calls("blocked_threads", serve_untimed);
    measure_calls("timers_scattered", serve_with_scattered_deadlines);
    measure_calls("timers_in_order", serve_with_rising_deadlines);
    measure_delay_queue();
    measure_rounds();
}
