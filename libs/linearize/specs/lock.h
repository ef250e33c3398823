/* The specification of a lock. */
#pragma once

#include <linearize/spec.h>

enum { LOCK, UNLOCK };
enum { THE_LOCK = 1 };

RULE lock_rule(struct turn *t)
{
    if (spec_holders(t, THE_LOCK) > 0)
        return must_wait(t, "another thread holds the lock");
    if (spec_ahead(t, 0) > 0)
        return must_wait(t, "an earlier thread is still waiting");
    if (t->is_late && spec_waiting(t, 0) > 0 && may_wait(t)) /* a try need not push in */
        return WAITS;
    return 0;
}

RULE unlock_rule(struct turn *t)
{
    (void)t;
    return 0;
}

static const struct call_kind lock_calls[] = {
    [LOCK] = {"lock", lock_rule, "a lock that is free is taken at once",
              CAN_TRY | CAN_GIVE_UP | PROBES, .takes = THE_LOCK},
    [UNLOCK] = {"unlock", unlock_rule, "the holder's unlock never waits, and returns 0",
                .drops = THE_LOCK},
    {0},
};

/* Waiters sleep, and are served in order of arrival. */
static const struct spec fair_lock_spec = {"mutex", lock_calls, .order = BY_ARRIVAL,
                                           .hands_over = true};

/* Waiters spin, and whoever is quickest gets it. */
static const struct call_kind spinlock_calls[] = {
    [LOCK] = {"lock", lock_rule, "a lock that is free is taken at once", CAN_TRY | PROBES,
              .takes = THE_LOCK},
    [UNLOCK] = {"unlock", unlock_rule, "the holder's unlock never waits, and returns 0",
                .drops = THE_LOCK},
    {0},
};

static const struct spec spinlock_spec = {"spinlock", spinlock_calls, .spins = true};
