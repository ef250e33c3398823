/* The worked example reading_room: its own trial. */
#include "../sem/stage.h"

#define main example_main
#include "../../../user/examples/reading_room/hoare.c" /* NOLINT(*-suspicious-include) */
#include "../../../user/examples/reading_room/main.c"  /* NOLINT(*-suspicious-include) */
#include "../../../user/examples/reading_room/mesa.c"  /* NOLINT(*-suspicious-include) */
#undef main

static void policy(const struct style *chosen)
{
    trial(chosen, "RRR", "RRR");
    trial(chosen, "WWW", "W W W");
    trial(chosen, "RWR", "R W R");
    trial(chosen, "WWRRR", "W RRR W");
    trial(chosen, "RRWRWRRW", "RR W RRR W W");
}

CHECK(example_hoare_room_keeps_its_policy, "points=2")
{
    policy(&hoare);
}

CHECK(example_mesa_room_keeps_its_policy, "points=2")
{
    policy(&mesa);
}
