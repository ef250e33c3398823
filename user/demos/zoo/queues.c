#include "demos.h"

#include <bounded_queue.h>
#include <deadline_map.h>
#include <delay_queue.h>
#include <executor.h>
#include <failure.h>
#include <latest_locked.h>
#include <unbounded_queue.h>

static bounded_queue_t numbers;
static unbounded_queue_t squares;

static int feed(void *count)
{
    for (intptr_t number = 1; number <= (intptr_t)count; number++)
        bounded_queue_put(&numbers, number, FOREVER);
    return bounded_queue_close(&numbers);
}

static int square(void *unused)
{
    (void)unused;
    for (intptr_t number; bounded_queue_take(&numbers, &number, FOREVER) == 0;)
        unbounded_queue_put(&squares, number * number);
    return 0;
}

void demo_queues(void)
{
    bounded_queue_init(&numbers, 2);
    unbounded_queue_init(&squares);
    launch(feed, 6);
    cprintf("  a feeder with 6 numbers is stopped by the bounded queue at %d\n",
            bounded_queue_size(&numbers));
    launch(square, 0);
    join_launched();
    cprintf("  a squarer drains it until it is closed; the unbounded queue holds all %d:",
            unbounded_queue_size(&squares));
    for (intptr_t item; unbounded_queue_take(&squares, &item, NO_WAIT) == 0;)
        cprintf(" %d", (int)item);
    cprintf("\n");
    sync_destroy(&numbers);
    sync_destroy(&squares);
}

static nanos_t started;

static void announce(void *text)
{
    cprintf("    %3d ms  %s\n", (int)((time_now() - started) / MILLISECOND), (const char *)text);
}

static void show_delay_queue(void)
{
    delay_queue_t queue;
    delay_id_t toast;

    cprintf("  a delay queue gets egg (300 ms), toast (200, then cancelled) and tea (100)\n");
    delay_queue_init(&queue);
    started = time_now();
    delay_queue_put(&queue, (intptr_t) "egg", started + 300 * MILLISECOND, NULL);
    delay_queue_put(&queue, (intptr_t) "toast", started + 200 * MILLISECOND, &toast);
    delay_queue_put(&queue, (intptr_t) "tea", started + 100 * MILLISECOND, NULL);
    delay_queue_cancel(&queue, toast, NULL);
    delay_queue_close(&queue);
    for (intptr_t item; delay_queue_take(&queue, &item, FOREVER) == 0;)
        announce((void *)item);
    sync_destroy(&queue);
}

enum { KEY = 1 };

static void look_up(void *map)
{
    announce(deadline_map_contains(map, KEY) ? "the key is there" : "the key has gone");
}

void demo_timers(void)
{
    executor_t executor;
    deadline_map_t map;

    show_delay_queue();
    cprintf("  a map's key is to go at 100 ms, then at 300 instead; an executor looks\n");
    if (executor_init(&executor, 2) != 0)
        fail(FAILURE_ASSERTION, "cannot start the executor's workers");
    deadline_map_init(&map);
    started = time_now();
    deadline_map_put(&map, KEY, 0);
    deadline_map_remove_after(&map, KEY, 100 * MILLISECOND);
    deadline_map_remove_after(&map, KEY, 300 * MILLISECOND);
    for (int delay = 400; delay >= 0; delay -= 200)
        executor_submit_after(&executor, delay * MILLISECOND, look_up, &map, NULL);
    executor_shutdown(&executor);
    executor_await(&executor, FOREVER);
    executor_destroy(&executor);
    sync_destroy(&map);
}

static latest_locked_t temperature;

static int display(void *unused)
{
    intptr_t degrees;

    (void)unused;
    latest_locked_take(&temperature, &degrees, FOREVER);
    cprintf("    a display takes %d\n", (int)degrees);
    return 0;
}

static void measure(int degrees)
{
    cprintf("  the sensor reads %d\n", degrees);
    latest_locked_update(&temperature, degrees);
}

void demo_latest(void)
{
    latest_locked_init(&temperature);
    for (int degrees = 18; degrees <= 20; degrees++)
        measure(degrees);
    launch(display, 0);
    cprintf("  a second display finds nothing new, and waits\n");
    launch(display, 0);
    measure(21);
    join_launched();
    sync_destroy(&temperature);
}
