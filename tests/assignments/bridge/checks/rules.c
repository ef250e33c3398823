/* Each check plays every scene of up to `length` calls, of which the last `together` race. */
#include "specification.h"

CHECK(one_way_traffic_keeps_to_the_capacity, "scenes bound=1 points=20")
{
    SCENES(&subject, "arrive_east leave_east", .smallest = 1, .small = 2, .threads = 3, .length = 3,
           .together = 2, .unprobed = true);
}

CHECK(cars_that_come_one_at_a_time_keep_the_rules, "scenes bound=0 points=20")
{
    SCENES(&subject, .smallest = 1, .small = 2, .threads = 4, .length = 5, .together = 1);
}

CHECK(cars_that_race_keep_the_rules, "scenes bound=1 points=20")
{
    SCENES(&subject, .smallest = 1, .small = 1, .threads = 3, .length = 3, .together = 2);
}
