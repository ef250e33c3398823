/* Hoare's monitor as his paper has it, against its specification. */
#include "monitor_subject.h"

/* Only the check of the counts destroys it, so that a wrong count costs no more than it must. */
static const struct subject hoare = {&textbook_monitor_spec, create, call, .has_twin = true};
static const struct subject counted = {&textbook_monitor_spec, create, call, destroy,
                                       .has_twin = true};

/* The first checks signal only where there is a waiter, which is the easier half. */
#define HANDING_OVER "enter leave wait0 signal_a_waiter0"
#define SIGNALLING   "enter leave wait0 signal0"

CHECK(hoare_admits_one_at_a_time_in_order_of_arrival, "scenes bound=2")
{
    SCENES(&hoare, "enter leave", .threads = 4, .length = 5, .together = 2, .walks = 4,
           .crowd = 20);
}

CHECK(hoare_signal_with_no_waiter_does_nothing, "scenes bound=1")
{
    SCENES(&hoare, "enter leave signal0", .threads = 3, .length = 5, .together = 2);
}

CHECK(hoare_wait_frees_the_monitor_and_a_signal_hands_it_back,
      "scenes bound=0 points=2 underlies=hoare_waiter,hoare_keeps,hoare_hand,monitor,discipline,"
      "zoo,scenes/zoo,classics,scenes/philosophers,scenes/producer,scenes/read,examples,museum")
{
    SCENES(&hoare, HANDING_OVER, .threads = 2, .length = 4, .together = 1, .unprobed = true);
}

CHECK(hoare_waiter_then_signaller_then_newcomer, "scenes bound=0 points=2")
{
    SCENES(&hoare, HANDING_OVER, .threads = 4, .length = 9, .together = 1);
}

CHECK(hoare_keeps_two_conditions_apart, "scenes bound=0")
{
    SCENES(&hoare, HANDING_OVER " wait1 signal_a_waiter1", .threads = 3, .length = 7, .together = 1,
           .walks = 8, .crowd = 20);
}

CHECK(hoare_hand_over_survives_every_race, "scenes bound=2 points=2")
{
    SCENES(&hoare, HANDING_OVER, .threads = 3, .length = 7, .together = 2);
}

CHECK(hoare_counts_follow_the_waiters_and_signallers,
      "scenes bound=0 underlies=monitor,discipline,zoo,scenes/zoo,classics,scenes/philosophers,"
      "scenes/producer,scenes/read,examples,museum")
{
    SCENES(&counted, SIGNALLING " count0 next_count", .threads = 3, .length = 7, .together = 1,
           .walks = 4);
}

CHECK(hoare_keeps_the_rules_when_calls_race, "scenes bound=1 points=2")
{
    SCENES(&hoare, SIGNALLING, .threads = 3, .length = 6, .together = 3);
}

CHECK(hoare_keeps_the_rules_on_long_walks, "scenes points=2")
{
    SCENES(&hoare, SIGNALLING " wait1 signal1", .threads = 4, .walks = 60, .crowd = 10);
}
