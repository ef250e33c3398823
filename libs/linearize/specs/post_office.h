/* The specification of a post office with one box, which holds one letter. */
#pragma once

#include <linearize/spec.h>

enum { SEND, COLLECT, SERVED };

struct office {
    int letter; /* or 0 */
    int served;
};

RULE if_the_box_is_empty(struct turn *t)
{
    return ((struct office *)t->state)->letter == 0;
}

RULE send_rule(struct turn *t)
{
    struct office *office = t->state;

    office->letter = t->argument;
    office->served++;
    return 0;
}

RULE collect_rule(struct turn *t)
{
    struct office *office = t->state;
    int letter = office->letter;

    if (letter == 0)
        return must_wait(t, "the box is empty");
    office->letter = 0;
    office->served++;
    return letter;
}

RULE served_rule(struct turn *t)
{
    return ((struct office *)t->state)->served;
}

static const struct call_kind post_office_calls[] = {
    [SEND] = {"send", send_rule, "with the box empty, a send never waits", NEW_ITEM | ALONE,
              .allowed = if_the_box_is_empty},
    [COLLECT] = {"collect", collect_rule, "it gets the letter, as soon as there is one", PROBES},
    [SERVED] = {"customers_served", served_rule,
                "it never waits, and counts the sends and collects that are complete",
                OBSERVES | AT_REST},
    {0},
};

static const struct spec post_office_spec = {"post office", post_office_calls,
                                             .state_size = sizeof(struct office)};
