/* The specification of a first-in, first-out buffer. Its size is the number of slots. */
#pragma once

#include <linearize/spec.h>

enum { PUT, TAKE, SIZE, CLOSE, DISCARD };
enum { PUTTERS, TAKERS };    /* the lines */
enum { BOUNDED, UNBOUNDED }; /* the variants */
enum { CONTENTS_MAX = 64 };

struct contents {
    bool closed;
    short count;
    short items[CONTENTS_MAX]; /* the oldest first */
};

RULE put_rule(struct turn *t)
{
    struct contents *buffer = t->state;

    if (buffer->closed)
        return -E_CLOSED;
    if (t->variant == BOUNDED && buffer->count == t->size)
        return must_wait(t, "every slot is full");
    if (spec_ahead(t, PUTTERS) > 0)
        return must_wait(t, "an earlier put is still waiting");
    buffer->items[buffer->count++] = (short)t->argument;
    return 0;
}

/* No scene puts more into an unbounded buffer than this specification can hold. */
RULE if_it_fits(struct turn *t)
{
    return t->variant == BOUNDED || ((struct contents *)t->state)->count < CONTENTS_MAX / 2;
}

RULE take_rule(struct turn *t)
{
    struct contents *buffer = t->state;
    int item = buffer->items[0];

    if (buffer->count == 0)
        return buffer->closed ? -E_CLOSED : must_wait(t, "every slot is empty");
    if (spec_ahead(t, TAKERS) > 0)
        return must_wait(t, "an earlier take is still waiting");
    for (int i = 1; i < buffer->count; i++)
        buffer->items[i - 1] = buffer->items[i];
    buffer->items[--buffer->count] = 0;
    return item;
}

/* A take that has nowhere to store its item. */
RULE discard_rule(struct turn *t)
{
    int result = take_rule(t);

    return result > 0 ? 0 : result;
}

RULE size_rule(struct turn *t)
{
    return ((struct contents *)t->state)->count;
}

RULE close_rule(struct turn *t)
{
    ((struct contents *)t->state)->closed = true;
    return 0;
}

static const struct call_kind buffer_calls[] = {
    [PUT] = {"put", put_rule, "a put waits only while every slot is full, and fails once closed",
             CAN_TRY | CAN_GIVE_UP | NEW_ITEM | PROBES, .line = PUTTERS, .allowed = if_it_fits},
    [TAKE] = {"take", take_rule,
              "a take gets the oldest item, and waits only while there is none and more may come",
              CAN_TRY | CAN_GIVE_UP | PROBES, .line = TAKERS},
    [SIZE] = {"size", size_rule, "each item is counted from its put to its take", OBSERVES},
    [CLOSE] = {"close", close_rule, "closing never waits, and returns 0", FINAL},
    [DISCARD] = {"take_with_null", discard_rule, "it is a take like any other",
                 CAN_TRY | CAN_GIVE_UP, .line = TAKERS},
    {0},
};

/* Waiters may be served in any order. */
static const struct spec buffer_spec = {"buffer", buffer_calls, sizeof(struct contents),
                                        .size_name = "slots"};

/* Putters are served in order of arrival, and so are takers. */
static const struct spec fair_buffer_spec = {"queue",
                                             buffer_calls,
                                             sizeof(struct contents),
                                             .size_name = "slots",
                                             .order = BY_ARRIVAL,
                                             .hands_over = true};
