/* Built with: ../../museum/unclaimed_chopsticks[_fixed].c ../../museum/scenes/table.c */
#include "../../museum/scenes/table.h"

#include <linearize/specs/dining.h>
#include <scenes.h>

static void create(int size, int variant)
{
    (void)variant;
    monitor_init_as(&monitor, CONDITIONS, SIGNAL_URGENT);
    table_lay(size);
}

static int call(const struct request *request)
{
    (request->kind == PICK_UP ? pick_up : put_down)(request->who);
    return 0;
}

static const struct subject subject = {&dining_spec, create, call, .destroy = table_clear};

CHECK(repair_unclaimed_chopsticks, "scenes bound=1")
{
    SCENES(&subject, .variant = WAITING_NEIGHBOURS, .smallest = 2, .small = SEATS_MAX, .length = 3,
           .together = 2, .walks = 30);
}
