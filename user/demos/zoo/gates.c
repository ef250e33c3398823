#include "demos.h"

#include <atomic_counter.h>
#include <barrier.h>
#include <cas_cell.h>
#include <event.h>

enum { RUNNERS = 3, LAPS = 2 };

static barrier_t barrier;

static int run_laps(void *number)
{
    int runner = (intptr_t)number;

    for (int lap = 1; lap <= LAPS; lap++) {
        thread_sleep(timeout_in((1 + (runner + lap) % RUNNERS) * 10 * MILLISECOND));
        cprintf("  runner %d finishes lap %d\n", runner, lap);
        if (barrier_wait(&barrier, FOREVER) == BARRIER_LAST)
            cprintf("  runner %d was last, and all go on\n", runner);
    }
    return 0;
}

void demo_barriers(void)
{
    barrier_init(&barrier, RUNNERS, BARRIER_CYCLIC);
    for (int runner = 0; runner < RUNNERS; runner++)
        launch(run_laps, runner);
    join_launched();
    sync_destroy(&barrier);
}

enum { COMERS = 5 };

static int count_passers(event_t *event)
{
    int passed = 0;

    for (int i = 0; i < COMERS; i++)
        passed += event_wait(event, NO_WAIT) == 0;
    return passed;
}

/* Prints how many pass after an action, or a dash if this kind of event refused it. */
static void show_passers(event_t *event, int result)
{
    cprintf(" %11c", result == 0 ? '0' + count_passers(event) : '-');
}

void demo_events(void)
{
    static const char *const kinds[] = {"latch",      "latch with one",     "automatic",
                                        "resettable", "automatic with one", "resettable with one"};

    cprintf("  Of %d threads that come later, how many pass?\n", COMERS);
    cprintf("  %-20s %11s %11s %11s\n", "after", "3 pulse-one", "pulse-all", "reset");
    for (int kind = 0; kind < EVENT_KIND_COUNT; kind++) {
        event_t event;

        event_init(&event, kind);
        sync_forgive(&event);
        cprintf("  %-20s", kinds[kind]);
        event_pulse_one(&event);
        event_pulse_one(&event);
        show_passers(&event, event_pulse_one(&event));
        show_passers(&event, event_pulse_all(&event));
        show_passers(&event, event_reset(&event));
        cprintf("\n");
        sync_destroy(&event);
    }
}

static atomic_counter_t counter;

static int wait_above(void *threshold)
{
    counter_wait_above(&counter, (intptr_t)threshold, FOREVER);
    cprintf("    the thread that waited for more than %d wakes\n", (int)(intptr_t)threshold);
    return 0;
}

void demo_counters(void)
{
    cas_cell_t cell;

    counter_init(&counter, 0);
    launch(wait_above, 2);
    launch(wait_above, 1);
    while (counter_get(&counter) < 3) {
        cprintf("  the counter goes up from %d\n", counter_get(&counter));
        counter_increment(&counter);
        thread_settle();
    }
    join_launched();
    sync_destroy(&counter);

    cas_cell_init(&cell, 0);
    for (int desired = 7; desired <= 8; desired++)
        cprintf("  swap the cell from 0 to %d: %s\n", desired,
                cas_cell_swap(&cell, 0, desired) ? "done" : "refused, as it is no longer 0");
    sync_destroy(&cell);
}
