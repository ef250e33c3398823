/* traffic.h says how to read the strings. */
#include "traffic.h"

CHECK(lone_cars_cross_either_way, "cpus=1 points=10")
{
    play(1, "E.-.W.-.W.-.E");
}

CHECK(oncoming_cars_never_meet, "explore bound=1 points=15")
{
    play(2, "EWE");
}

CHECK(convoy_fills_the_bridge_and_no_more, "explore points=15")
{
    play(2, "WWW");
}

CHECK(waiting_convoy_gets_on_together, "explore points=10")
{
    play(2, "E.W.W.-");
}

CHECK(newcomer_does_not_join_while_the_far_end_waits, "explore points=10")
{
    play_turns(3, "E.W.E");
}
