/* The specification of a semaphore. Its size is the number of permits that it starts with. */
#pragma once

#include <linearize/spec.h>

enum { DOWN, UP, VALUE, WAITERS };

RULE start_with_permits(struct turn *t)
{
    return *(int *)t->state = t->size;
}

RULE down_rule(struct turn *t)
{
    int *permits = t->state;

    if (spec_ahead(t, 0) > 0)
        return must_wait(t, "an earlier thread is still waiting, and the next permit is its own");
    if (*permits == 0)
        return must_wait(t, "there is no permit");
    --*permits;
    return 0;
}

RULE up_rule(struct turn *t)
{
    ++*(int *)t->state;
    return 0;
}

RULE value_rule(struct turn *t)
{
    return *(int *)t->state;
}

RULE waiters_rule(struct turn *t)
{
    return spec_waiting(t, 0);
}

static const struct call_kind semaphore_calls[] = {
    [DOWN] = {"down", down_rule, "a down returns 0 as soon as there is a permit for it",
              CAN_TRY | CAN_GIVE_UP | PROBES},
    [UP] = {"up", up_rule, "an up never waits, and returns 0"},
    [VALUE] = {"value", value_rule,
               "each up adds one permit, and each down that succeeds takes one", OBSERVES},
    [WAITERS] = {"waiters", waiters_rule, "whoever waits is in the semaphore's queue", OBSERVES},
    {0},
};

/* Waiters are served in order of arrival, and an up hands its permit straight to the first. */
static const struct spec fair_semaphore_spec = {
    "semaphore", semaphore_calls,     sizeof(int),       start_with_permits,
    "permits",   .order = BY_ARRIVAL, .hands_over = true};

/* Anyone may take a permit that is there. */
static const struct spec semaphore_spec = {"semaphore", semaphore_calls, sizeof(int),
                                           start_with_permits, .size_name = "permits"};
