/* Built with: ../../museum/miscounted_barrier[_fixed].c ../../museum/scenes/rounds.c */
#include "../../museum/scenes/rounds.h"

#include <linearize/specs/barrier.h>
#include <scenes.h>

static void create(int size, int variant)
{
    (void)size, (void)variant;
    monitor_init_as(&monitor, CONDITIONS, SIGNAL_AND_CONTINUE);
}

static int call(const struct request *request)
{
    (void)request;
    meet();
    return 0;
}

static const struct subject subject = {&meeting_spec, create, .call = call};

CHECK(repair_miscounted_barrier, "scenes bound=1")
{
    SCENES(&subject, .smallest = PARTIES, .small = PARTIES, .threads = PARTIES, .length = 5,
           .together = 4, .walks = 20);
}
