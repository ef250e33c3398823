/* The specification of a board that holds one value or none. A new one replaces the old. */
#pragma once

#include <linearize/spec.h>

enum { POST, REMOVE, READ };

RULE post_rule(struct turn *t)
{
    *(int *)t->state = t->argument;
    return 0;
}

RULE read_rule(struct turn *t)
{
    int value = *(int *)t->state;

    return value == 0 ? must_wait(t, "the board is empty") : value;
}

RULE remove_rule(struct turn *t)
{
    int value = read_rule(t);

    /* One whose time is up may get the value ahead of the others, or not. */
    if (value != WAITS && spec_ahead(t, 0) > 0 && (!t->is_late || may_wait(t)))
        return must_wait(t, "an earlier thread is still waiting");
    if (value != WAITS)
        *(int *)t->state = 0;
    return value;
}

static const struct call_kind board_calls[] = {
    [POST] = {"post", post_rule, "it never waits", NEW_ITEM},
    [REMOVE] = {"remove", remove_rule, "it gets the latest value, as soon as there is one",
                CAN_TRY | CAN_GIVE_UP | PROBES},
    [READ] = {"read", read_rule, "it gets the latest value, as soon as there is one"},
    {0},
};

static const struct spec board_spec = {"board", board_calls, .state_size = sizeof(int)};

/* Those who remove are served in order of arrival. */
static const struct spec fair_board_spec = {"board", board_calls, sizeof(int), .order = BY_ARRIVAL};

/* Moreover, a value goes straight to the first of them, so the next cannot replace it. */
static const struct spec prompt_board_spec = {"board", board_calls, sizeof(int),
                                              .order = BY_ARRIVAL, .hands_over = true};
