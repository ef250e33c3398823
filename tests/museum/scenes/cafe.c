/* A guest orders and waits to be served, in one visit to the monitor. A cook waits for orders.
 * Afterwards two idlers wait for closing time, and must not keep each other awake. */
/* Built with: stage.c */
#include "cafe.h"

enum { LOOKS_MAX = 10 };

/* Guarded by the monitor. */
static bool ordered, served, closed;
static int looks;

static bool is_ordered(void)
{
    return ordered;
}

static bool is_served(void)
{
    return served;
}

static bool is_closed(void)
{
    assert(++looks <= LOOKS_MAX);
    return closed;
}

static void guest(void)
{
    enter();
    ordered = true;
    await(is_served);
    assert(served);
    leave();
}

static void cook(void)
{
    enter();
    await(is_ordered);
    assert(ordered);
    served = true;
    leave();
}

static void idler(void)
{
    enter();
    await(is_closed);
    leave();
}

void scene(void)
{
    stage_monitor("cafe", SIGNAL_AND_CONTINUE);
    stage_start("guest", guest);
    stage_start("cook", cook);
    stage_join_all();

    stage_start("ada", idler);
    stage_start("ben", idler);
    thread_settle();
    enter();
    closed = true;
    leave();
}
