/* Built with: ../../museum/stolen_permit[_fixed].c ../../museum/scenes/permits.c */
#include "../../museum/scenes/permits.h"

#include <linearize/specs/semaphore.h>
#include <scenes.h>

static void create(int size, int variant)
{
    (void)size, (void)variant;
    monitor_init_as(&monitor, CONDITIONS, SIGNAL_AND_CONTINUE);
}

static int call(const struct request *request)
{
    (request->kind == DOWN ? permit_take : permit_give)();
    return 0;
}

static const struct subject subject = {&semaphore_spec, create, .call = call};

CHECK(repair_stolen_permit, "scenes bound=1")
{
    SCENES(&subject, "down up", .threads = 4, .length = 4, .together = 2, .walks = 60, .crowd = 8);
}
