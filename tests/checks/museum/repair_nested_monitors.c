/* Built with: ../../museum/nested_monitors[_fixed].c ../../museum/scenes/post.c */
#include "../../museum/scenes/post.h"

#include <linearize/specs/post_office.h>
#include <scenes.h>

static void create(int size, int variant)
{
    (void)size, (void)variant;
    monitor_init_as(&monitor, CONDITIONS, SIGNAL_URGENT);
    office_open();
}

static int call(const struct request *request)
{
    if (request->kind != SEND)
        return request->kind == COLLECT ? collect() : customers_served();
    send(request->argument);
    return 0;
}

static const struct subject subject = {&post_office_spec, create, call, .destroy = office_close};

CHECK(repair_nested_monitors, "scenes bound=1")
{
    SCENES(&subject, .threads = 3, .length = 4, .together = 2, .walks = 20, .crowd = 6);
}
