/* Built with: ../../museum/shallow_buffer[_fixed].c ../../museum/scenes/stream.c */
#include "../../museum/scenes/buffer.h"

#include <linearize/specs/buffer.h>
#include <scenes.h>

static void create(int size, int variant)
{
    (void)size, (void)variant;
    monitor_init_as(&monitor, CONDITIONS, SIGNAL_URGENT);
}

static int call(const struct request *request)
{
    if (request->kind == TAKE)
        return take();
    put(request->argument);
    return 0;
}

static const struct subject subject = {&buffer_spec, create, .call = call};

CHECK(repair_shallow_buffer, "scenes bound=1")
{
    SCENES(&subject, "put take", .smallest = SLOTS, .small = SLOTS, .threads = 4, .length = 5,
           .together = 2, .walks = 20, .crowd = 8);
}
