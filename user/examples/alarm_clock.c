/* Hoare's alarm clock. Sleepers wait with their alarm time as their rank, so a tick need disturb
 * only the earliest of them, however many there are. */
#include <assert.h>
#include <monitor.h>
#include <stdio.h>
#include <thread.h>

struct alarm_clock {
    monitor_t monitor; /* guards `now` */
    int now;
};

enum { MAYBE_DUE /* time has passed, or the sleeper ahead was due */, CLOCK_CONDITIONS };

/* Sleeps until the clock shows `alarm`, and returns what it showed on waking. */
static int clock_wake_me(struct alarm_clock *clock, int alarm)
{
    monitor_enter(&clock->monitor);
    while (clock->now < alarm)
        cond_wait_ranked(&clock->monitor.cv[MAYBE_DUE], alarm, FOREVER);
    int woke_at = clock->now;
    cond_signal(&clock->monitor.cv[MAYBE_DUE]); /* the next may have set the same time */
    monitor_leave(&clock->monitor);
    return woke_at;
}

static void clock_tick(struct alarm_clock *clock)
{
    monitor_enter(&clock->monitor);
    clock->now++;
    cond_signal(&clock->monitor.cv[MAYBE_DUE]);
    monitor_leave(&clock->monitor);
}

/* The trial: the ticks come as fast as they can, and still nobody oversleeps by even one. */

enum { LAST_ALARM = 9 };

static struct alarm_clock bedside;

static int sleeper(void *alarm)
{
    return clock_wake_me(&bedside, (intptr_t)alarm);
}

int main(void)
{
    static const intptr_t alarms[] = {7, 2, LAST_ALARM, 2, 5, 7};
    int sleepers[ARRAY_SIZE(alarms)];

    assert(monitor_init(&bedside.monitor, CLOCK_CONDITIONS) == 0);
    for (size_t i = 0; i < ARRAY_SIZE(alarms); i++)
        sleepers[i] = thread_create(sleeper, (void *)alarms[i]);
    thread_settle();
    for (int i = 0; i < LAST_ALARM; i++)
        clock_tick(&bedside);
    for (size_t i = 0; i < ARRAY_SIZE(alarms); i++) {
        int woke_at;

        assert(thread_join(sleepers[i], &woke_at) == 0);
        cprintf("alarm set for %d, woken at %d\n", (int)alarms[i], woke_at);
        assert(woke_at == alarms[i]);
    }
    return sync_destroy(&bedside);
}
