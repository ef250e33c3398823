/* The main thread uses the bus. A timer wakes a more urgent thread that needs it too, and one of
 * middle priority that does not. The rule is a bound on overtaking: while the urgent thread waits,
 * the middle one gets at most one slice of work done. It is a rule for one CPU. */
/* Built with: stage.c */
#include "bus.h"

enum { MIDDLE = PRIORITY_DEFAULT + 1, URGENT = PRIORITY_DEFAULT + 2 };
enum { SLICES = 2, OVERTAKING_MAX = 1 };

static timeout_t alarm;
static _Atomic int bus_users;
static _Atomic bool urgent_waits;

static void use_bus(void)
{
    assert(++bus_users == 1);
    bus_users--;
}

static void urgent(int priority)
{
    thread_set_priority(thread_self(), priority);
    thread_sleep(alarm);
    urgent_waits = true;
    bus_lock();
    urgent_waits = false;
    use_bus();
    bus_unlock();
}

static void middle(int priority)
{
    int overtaking = 0;

    thread_set_priority(thread_self(), priority);
    thread_sleep(alarm);
    for (int slice = 0; slice < SLICES; slice++)
        overtaking += urgent_waits;
    assert(overtaking <= OVERTAKING_MAX);
}

void scene(void)
{
    bus_init();
    alarm = timeout_in(10 * MILLISECOND);
    stage_start_with("urgent", urgent, URGENT);
    stage_start_with("middle", middle, MIDDLE);
    thread_settle();
    bus_lock();
    use_bus();
    bus_unlock();
    stage_join_all();
    bus_destroy();
}
