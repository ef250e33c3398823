#include "../checks/traffic.h"

CHECK(newcomer_does_not_slip_in_as_the_bridge_clears, "explore points=10")
{
    play_turns(2, "W.E.-W");
}

CHECK(newcomer_does_not_take_a_place_twice, "explore points=10")
{
    play(1, "E.E.-E");
}

CHECK(every_short_traffic_keeps_the_rules, "cpus=1 points=10")
{
    enum { EVENTS = 5, SCRIPTS = 3 * 3 * 3 * 3 * 3 };
    char script[] = "?.?.?.?.?";

    for (int number = 0; number < SCRIPTS; number++) {
        for (int i = 0, rest = number; i < EVENTS; i++, rest /= 3)
            script[2 * i] = "EW-"[rest % 3];
        play(1, script);
        play(2, script);
    }
}

CHECK(long_bridge_takes_a_long_convoy, "cpus=1,4 points=10")
{
    play(12, "W.EEEEEEEEEEEEEE.-.WWWWWW.--EEWW");
}
