/* The specification of a barrier. Its size is the number of parties, and its variant the kind. */
#pragma once

#include <barrier.h>
#include <linearize/spec.h>

RULE arrive_rule(struct turn *t)
{
    bool *is_open = t->state;

    if (*is_open)
        return 0;
    if (t->line != NOBODY || spec_waiting(t, 0) + 1 < t->size)
        return must_wait(t, "not all the parties of its round have arrived");
    spec_release_all(t, 0);
    *is_open = t->variant == BARRIER_ONE_SHOT;
    return BARRIER_LAST;
}

static const struct call_kind barrier_calls[] = {
    {"wait", arrive_rule,
     "when a round is complete all its parties go on: the last to arrive with 1, the rest with 0",
     .flags = CAN_TRY | CAN_GIVE_UP | PROBES},
    {0},
};

static const struct spec barrier_spec = {"barrier", barrier_calls, sizeof(bool),
                                         .size_name = "parties", .hands_over = true};

/* A cyclic barrier that tells nobody who was last. */
RULE meet_rule(struct turn *t)
{
    return arrive_rule(t) == WAITS ? WAITS : 0;
}

static const struct call_kind meeting_calls[] = {
    {"meet", meet_rule, "when a round is complete all its parties go on", .flags = PROBES},
    {0},
};

static const struct spec meeting_spec = {"barrier", meeting_calls, sizeof(bool),
                                         .size_name = "parties", .hands_over = true};
