/* Built with: ../../museum/generous_reset[_fixed].c ../../museum/scenes/gate.c */
#include "../../museum/scenes/gate.h"

#include <linearize/specs/event.h>
#include <scenes.h>

static void create(int size, int variant)
{
    (void)size, (void)variant;
    gate_init();
}

static int call(const struct request *request)
{
    (request->kind == WAIT ? gate_wait : request->kind == RESET ? gate_reset : gate_pulse)();
    return 0;
}

static const struct subject subject = {&event_spec, create, call, .destroy = gate_destroy};

CHECK(repair_generous_reset, "scenes bound=1")
{
    SCENES(&subject, "wait pulse_one reset", .smallest = EVENT_RESETTABLE_WITH_ONE,
           .small = EVENT_RESETTABLE_WITH_ONE, .threads = 4, .length = 4, .together = 2,
           .walks = 30, .crowd = 8);
}
