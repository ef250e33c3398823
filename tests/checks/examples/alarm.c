/* The worked example alarm_clock: its own trial, and a small case under every schedule. */
#include "../sem/stage.h"

#define main example_main
#include "../../../user/examples/alarm_clock.c" /* NOLINT(*-suspicious-include) */
#undef main

CHECK(example_alarm_clock_wakes_each_sleeper_on_its_tick, "")
{
    assert(example_main() == 0);
}

static int sleep_by_name(void *argument)
{
    int alarm = ((struct role *)argument)->name - '0';

    return clock_wake_me(&bedside, alarm) - alarm;
}

CHECK(example_alarm_clock_is_punctual_in_every_schedule, "explore")
{
    monitor_init(&bedside.monitor, CLOCK_CONDITIONS);
    start(sleep_by_name, '2');
    start(sleep_by_name, '1');
    launch(sleep_by_name, (struct role){.name = '2'});
    clock_tick(&bedside);
    clock_tick(&bedside);
    finish(&bedside);
}
