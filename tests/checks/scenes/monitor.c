/* The monitor with waits that give up, against its specification. */
#include "monitor_subject.h"

static const struct subject hoare = {&monitor_spec, create, call, destroy, .has_twin = true};

#define CALLS "enter leave wait0 signal0"

CHECK(monitor_signal_hands_over_to_the_oldest_waiter, "scenes bound=1 points=2")
{
    SCENES(&hoare, CALLS " has_waiters0", .threads = 3, .length = 7, .together = 2);
}

CHECK(monitor_entry_can_be_tried_timed_and_interrupted, "scenes bound=1 points=2")
{
    SCENES(&hoare, "enter leave", .threads = 3, .length = 4, .together = 2, .impatient = 2);
}

CHECK(monitor_waiter_that_gives_up_comes_back_as_a_newcomer, "scenes bound=1 points=2")
{
    SCENES(&hoare, CALLS, .threads = 3, .length = 6, .together = 1, .impatient = 1);
}

CHECK(monitor_giving_up_loses_no_baton_in_a_race, "scenes bound=1 points=2")
{
    SCENES(&hoare, CALLS, .threads = 3, .length = 5, .together = 2, .impatient = 1);
}

CHECK(monitor_killed_waiter_stays_outside, "scenes bound=1 points=2")
{
    SCENES(&hoare, CALLS, .threads = 3, .length = 6, .together = 2, .impatient = 1, .kills = true,
           .walks = 20);
}

CHECK(monitor_giving_up_keeps_the_rules_on_long_walks, "scenes points=2")
{
    SCENES(&hoare, CALLS " wait1 signal1 has_waiters0", .threads = 4, .impatient = 1, .walks = 60,
           .crowd = 8);
}

CHECK(monitor_is_the_same_in_a_user_program, "scenes user")
{
    SCENES(&hoare, CALLS " wait1 signal1 has_waiters0", .threads = 4, .impatient = 1, .walks = 4);
}
