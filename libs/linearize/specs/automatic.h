/* The specification of an automatic monitor that guards two flags. A thread inside can raise a
 * flag, or await one, which it then lowers. */
#pragma once

#include <linearize/spec.h>

enum { ENTER, LEAVE, RAISE_0, RAISE_1, AWAIT_0, AWAIT_1 };
enum { INSIDE = 1, FLAGS = 2 };

RULE enter_rule(struct turn *t)
{
    return spec_holders(t, INSIDE) > 0 ? must_wait(t, "another thread is inside") : 0;
}

RULE leave_rule(struct turn *t)
{
    (void)t;
    return 0;
}

RULE raise_rule(struct turn *t)
{
    ((bool *)t->state)[t->argument] = true;
    return 0;
}

RULE await_rule(struct turn *t)
{
    bool *flag = (bool *)t->state + t->argument;

    if (!*flag)
        return must_wait(t, "its guard is false");
    if (t->line == NOBODY ? may_wait(t) : enter_rule(t) == WAITS)
        return WAITS;
    *flag = false;
    return 0;
}

static const struct call_kind automatic_calls[] = {
    [ENTER] = {"enter", enter_rule, "nobody is inside", .takes = INSIDE},
    [LEAVE] = {"leave", leave_rule, "leaving never waits", .drops = INSIDE},
    [RAISE_0] = {"raise0", raise_rule, "it never waits", .argument = 0, .needs = INSIDE},
    [RAISE_1] = {"raise1", raise_rule, "it never waits", .argument = 1, .needs = INSIDE},
    [AWAIT_0] = {"await0", await_rule, "its guard holds, and nobody is inside", .argument = 0,
                 .needs = INSIDE},
    [AWAIT_1] = {"await1", await_rule, "its guard holds, and nobody is inside", .argument = 1,
                 .needs = INSIDE},
    {0},
};

static const struct spec automatic_spec = {"automatic monitor", automatic_calls,
                                           .state_size = FLAGS * sizeof(bool)};
