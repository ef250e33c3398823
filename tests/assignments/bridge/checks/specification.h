/* The rules of bridge.h, in a form that can be run. The grader makes up traffic by itself, and
 * holds what the bridge does against them. <linearize/spec.h> says how to read this. */
#pragma once

#include "bridge.h"

#include <scenes.h>

enum { ARRIVE_EAST, ARRIVE_WEST, LEAVE_EAST, LEAVE_WEST };

/* What a car holds while it is on the bridge. Its direction is also the line in which it waits. */
#define GOING(direction) (1 << (direction))

RULE arrive(struct turn *t)
{
    int *latest = t->state; /* GOING, of the car that got on last */
    int way = t->argument, convoy = spec_holders(t, GOING(way));

    if (spec_holders(t, GOING(!way)) > 0)
        return must_wait(t, "rule 1: an oncoming car is on the bridge");
    if (convoy == t->size)
        return must_wait(t, "rule 2: the bridge is full");
    if (*latest == GOING(way) && spec_ahead(t, !way) > 0)
        return must_wait(t, "rule 3: a car was waiting at the far end when this one came");
    if (convoy > 0 && spec_waiting(t, !way) > 0 && may_wait(t))
        return WAITS;
    *latest = GOING(way);
    return 0;
}

RULE leave(struct turn *t)
{
    (void)t;
    return 0;
}

static const struct call_kind calls[] = {
    [ARRIVE_EAST] = {"arrive_east", arrive, "rule 4: no car waits for nothing", PROBES,
                     .line = EAST, .argument = EAST, .takes = GOING(EAST)},
    [ARRIVE_WEST] = {"arrive_west", arrive, "rule 4: no car waits for nothing", PROBES,
                     .line = WEST, .argument = WEST, .takes = GOING(WEST)},
    [LEAVE_EAST] = {"leave_east", leave, "leaving never waits", .drops = GOING(EAST)},
    [LEAVE_WEST] = {"leave_west", leave, "leaving never waits", .drops = GOING(WEST)},
    {0},
};

static const struct spec rules = {"bridge", calls, .state_size = sizeof(int),
                                  .size_name = "capacity", .order = BY_ARRIVAL};

/* How to make those calls on a student's bridge. */

static struct bridge *bridge;

static void create(int capacity, int variant)
{
    (void)variant;
    bridge = bridge_create(capacity);
}

static int call(const struct request *request)
{
    if (request->kind == ARRIVE_EAST || request->kind == ARRIVE_WEST)
        bridge_arrive(bridge, request->kind == ARRIVE_EAST ? EAST : WEST);
    else
        bridge_leave(bridge, request->kind == LEAVE_EAST ? EAST : WEST);
    return 0;
}

static void destroy(void)
{
    bridge_destroy(bridge);
}

static const struct subject subject = {&rules, create, call, .destroy = destroy};
