/* The specification of an event. In place of a size it has its kind, as <event.h> numbers them. */
#pragma once

#include <event.h>
#include <linearize/spec.h>

enum { WAIT, PULSE_ONE, PULSE_ALL, RESET };

struct gate {
    bool is_open;
    int pulses; /* unused ones */
};

RULE if_it_has_pulse_one(struct turn *t)
{
    return t->size == EVENT_LATCH_WITH_ONE || t->size == EVENT_AUTOMATIC_WITH_ONE ||
           t->size == EVENT_RESETTABLE_WITH_ONE;
}

RULE if_resettable(struct turn *t)
{
    return t->size == EVENT_RESETTABLE || t->size == EVENT_RESETTABLE_WITH_ONE;
}

RULE wait_rule(struct turn *t)
{
    struct gate *gate = t->state;

    if (gate->is_open)
        return 0;
    if (spec_ahead(t, 0) > 0)
        return must_wait(t, "the gate is shut, and the next single pulse is for an earlier waiter");
    if (gate->pulses == 0)
        return must_wait(t, "the gate is shut, and no unused pulse has been kept");
    gate->pulses--;
    return 0;
}

RULE pulse_one_rule(struct turn *t)
{
    struct gate *gate = t->state;

    gate->pulses = t->size == EVENT_LATCH_WITH_ONE ? 1 : gate->pulses + 1;
    return 0;
}

RULE pulse_all_rule(struct turn *t)
{
    struct gate *gate = t->state;

    spec_release_all(t, 0);
    gate->is_open = t->size != EVENT_AUTOMATIC && t->size != EVENT_AUTOMATIC_WITH_ONE;
    gate->pulses = 0;
    return 0;
}

RULE reset_rule(struct turn *t)
{
    struct gate *gate = t->state;

    gate->is_open = false;
    gate->pulses = 0;
    return 0;
}

static const struct call_kind event_calls[] = {
    [WAIT] = {"wait", wait_rule,
              "a wait passes an open gate, uses up a pulse that was kept, or ends at a later pulse",
              CAN_TRY | CAN_GIVE_UP | PROBES},
    [PULSE_ONE] = {"pulse_one", pulse_one_rule, "a pulse never waits, and returns 0",
                   .allowed = if_it_has_pulse_one},
    [PULSE_ALL] = {"pulse_all", pulse_all_rule, "a pulse never waits, and returns 0"},
    [RESET] = {"reset", reset_rule, "a reset never waits, and returns 0", .allowed = if_resettable},
    {0},
};

static const struct spec event_spec = {
    "event",           event_calls, sizeof(struct gate), .size_name = "kind", .order = BY_ARRIVAL,
    .hands_over = true};
