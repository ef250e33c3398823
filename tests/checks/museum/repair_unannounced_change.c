/* Built with: ../../museum/unannounced_change[_fixed].c ../../museum/scenes/cafe.c */
#include "../../museum/scenes/cafe.h"

#include <linearize/specs/automatic.h>
#include <scenes.h>

/* Each call may wake each waiter once or twice. This is far more than they could all need. */
enum { LOOKS_MAX = 1000 };

/* Guarded by the monitor. */
static bool flags[FLAGS];
static int looks; /* since the last call */

static bool has_flag(int which)
{
    if (++looks > LOOKS_MAX)
        fail(FAILURE_ASSERTION, "idle waiters keep waking each other, though nothing has changed");
    return flags[which];
}

static bool has_flag_0(void)
{
    return has_flag(0);
}

static bool has_flag_1(void)
{
    return has_flag(1);
}

static void create(int size, int variant)
{
    (void)size, (void)variant;
    monitor_init_as(&monitor, CONDITIONS, SIGNAL_AND_CONTINUE);
}

static int call(const struct request *request)
{
    if (request->kind != ENTER)
        looks = 0;
    if (request->kind == ENTER) {
        enter();
    } else if (request->kind == LEAVE) {
        leave();
    } else if (request->kind == RAISE_0 || request->kind == RAISE_1) {
        flags[request->argument] = true;
    } else {
        await(request->argument == 0 ? has_flag_0 : has_flag_1);
        flags[request->argument] = false;
    }
    return 0;
}

static const struct subject subject = {&automatic_spec, create, .call = call};

CHECK(repair_unannounced_change, "scenes bound=1")
{
    SCENES(&subject, .threads = 3, .length = 5, .together = 2, .walks = 30, .crowd = 6);
}
