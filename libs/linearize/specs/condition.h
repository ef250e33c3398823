/* The specification of a mutex with a condition, in the style of POSIX. */
#pragma once

#include <linearize/spec.h>

enum { LOCK, UNLOCK, WAIT, SIGNAL, SIGNAL_ALL };
enum { FOR_THE_LOCK, FOR_A_SIGNAL }; /* the lines */
enum { THE_LOCK = 1 };

RULE lock_rule(struct turn *t)
{
    return spec_holders(t, THE_LOCK) > 0 ? must_wait(t, "another thread holds the mutex") : 0;
}

RULE unlock_rule(struct turn *t)
{
    (void)t;
    return 0;
}

RULE wait_rule(struct turn *t)
{
    if (t->line == NOBODY)
        return spec_join(t, t->excuse ? FOR_THE_LOCK : FOR_A_SIGNAL);
    if (t->line == FOR_A_SIGNAL)
        return must_wait(t, "no signal has come for it since it began to wait");
    return lock_rule(t) == WAITS ? WAITS : t->excuse;
}

RULE signal_rule(struct turn *t)
{
    if (spec_first(t, FOR_A_SIGNAL) != NOBODY)
        spec_move(t, spec_first(t, FOR_A_SIGNAL), FOR_THE_LOCK, true);
    return 0;
}

RULE signal_all_rule(struct turn *t)
{
    spec_move_all(t, FOR_A_SIGNAL, FOR_THE_LOCK);
    return 0;
}

static const struct call_kind condition_calls[] = {
    [LOCK] = {"lock", lock_rule, "the mutex is free", .line = FOR_THE_LOCK, .takes = THE_LOCK},
    [UNLOCK] = {"unlock", unlock_rule, "an unlock never waits", .drops = THE_LOCK},
    [WAIT] = {"wait", wait_rule, "a signal came after it gave up the mutex, which is free now",
              CAN_GIVE_UP | COMES_BACK, .needs = THE_LOCK},
    [SIGNAL] = {"signal", signal_rule, "a signal never waits", .needs = THE_LOCK},
    [SIGNAL_ALL] = {"signal_all", signal_all_rule, "a signal never waits", .needs = THE_LOCK},
    {0},
};

/* The order is for `signal`, which chooses the oldest waiter. Anyone may get the mutex. */
static const struct spec condition_spec = {"condition", condition_calls, .order = BY_ARRIVAL};
