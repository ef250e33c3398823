/* Built with: ../../museum/thrifty_signal[_fixed].c ../../museum/scenes/full_buffer.c */
#include "../../museum/scenes/buffer.h"

#include <linearize/specs/buffer.h>
#include <scenes.h>

static void create(int size, int variant)
{
    (void)size, (void)variant;
    monitor_init_as(&monitor, CONDITIONS, SIGNAL_AND_CONTINUE);
}

static int call(const struct request *request)
{
    if (request->kind == TAKE)
        return take();
    put(request->argument);
    return 0;
}

static const struct subject subject = {&buffer_spec, create, .call = call};

CHECK(repair_thrifty_signal, "scenes bound=1")
{
    SCENES(&subject, "put take", .smallest = SLOTS, .small = SLOTS, .threads = 4, .length = 6,
           .together = 2, .walks = 40, .crowd = 8);
}
