/* The worked example fewer_wakeups: its own trial, and a small case under every schedule. */
#include "../sem/stage.h"

#define main example_main
#include "../../../user/examples/fewer_wakeups.c" /* NOLINT(*-suspicious-include) */
#undef main

CHECK(example_each_step_wastes_fewer_wake_ups, "")
{
    assert(example_main() == 0);
}

CHECK(example_fewest_notifications_are_enough_in_every_schedule, "explore")
{
    open_full(&steps[ARRAY_SIZE(steps) - 1]);
    struct role *a = start(arrive, 'A'), *b = start(arrive, 'B');
    start(sweep, 'S');
    start(sweep, 'T');
    depart();
    depart();
    assert(outcome(a) == 0 && outcome(b) == 0);
    depart();
    depart();
    finish(&park);
}
