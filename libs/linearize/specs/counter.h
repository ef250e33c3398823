/* The specification of a counter that threads can wait to see grow. */
#pragma once

#include <linearize/spec.h>

enum { INCREMENT, ZERO, ABOVE_0, ABOVE_1, GET };

RULE increment_rule(struct turn *t)
{
    return ++*(int *)t->state;
}

RULE zero_rule(struct turn *t)
{
    return *(int *)t->state = 0;
}

RULE above_rule(struct turn *t)
{
    return *(int *)t->state > t->argument ? 0 : must_wait(t, "the value is not that high");
}

RULE get_rule(struct turn *t)
{
    return *(int *)t->state;
}

static const struct call_kind counter_calls[] = {
    [INCREMENT] = {"increment", increment_rule, "it adds one, and returns the new value"},
    [ZERO] = {"set_to_0", zero_rule, "it never waits"},
    [ABOVE_0] = {"wait_above_0", above_rule, "it passes if the value is ever above 0",
                 CAN_TRY | CAN_GIVE_UP, .argument = 0},
    [ABOVE_1] = {"wait_above_1", above_rule, "it passes if the value is ever above 1",
                 CAN_TRY | CAN_GIVE_UP, .argument = 1},
    [GET] = {"get", get_rule, "no change is lost", OBSERVES},
    {0},
};

static const struct spec counter_spec = {"counter", counter_calls, sizeof(int), .hands_over = true};
