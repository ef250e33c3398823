#include "../checks/specification.h"

CHECK(newcomer_does_not_slip_in_as_another_leaves, "scenes bound=1 points=20")
{
    SCENES(&subject, .smallest = 2, .small = 2, .threads = 3, .length = 4, .together = 2);
}

CHECK(long_random_traffic_keeps_the_rules, "scenes points=20")
{
    SCENES(&subject, .smallest = 1, .small = 3, .threads = 5, .walks = 12, .largest = 12,
           .crowd = 16);
}
