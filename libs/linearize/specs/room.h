/* The specification of a room for readers and writers, under three policies. */
#pragma once

#include <linearize/spec.h>

enum { START_READ, END_READ, START_WRITE, END_WRITE };
enum { READING = 1, WRITING = 2 };

/* The lines. The last two are for those who were waiting when a write ended, under TAKING_TURNS. */
enum { READERS, WRITERS, READERS_NEXT, WRITERS_AFTER };

/* The variants. */
enum {
    READERS_NEVER_QUEUE, /* a reader waits only for a writer that is in the room */
    READERS_MAY_QUEUE,   /* or, if the solution likes, for one that waits */
    TAKING_TURNS,        /* it must; but a write's end lets in the readers that are waiting */
};

RULE start_read_rule(struct turn *t)
{
    if (spec_holders(t, WRITING) > 0)
        return must_wait(t, "a writer is in the room");
    if (t->variant == TAKING_TURNS && t->line != READERS_NEXT &&
        spec_ahead(t, WRITERS) + spec_ahead(t, WRITERS_AFTER) > 0)
        return must_wait(t, "a writer was waiting when it came, and no write has ended since");
    if (t->variant == READERS_MAY_QUEUE && spec_waiting(t, WRITERS) > 0 && may_wait(t))
        return WAITS;
    return 0;
}

RULE start_write_rule(struct turn *t)
{
    if (spec_holders(t, READING | WRITING) > 0)
        return must_wait(t, "a writer has the room alone, and somebody is in it");
    if (t->line == WRITERS_AFTER && spec_waiting(t, READERS_NEXT) > 0)
        return must_wait(t, "the readers that were waiting when the last write ended go first");
    return 0;
}

RULE end_read_rule(struct turn *t)
{
    (void)t;
    return 0;
}

RULE end_write_rule(struct turn *t)
{
    if (t->variant == TAKING_TURNS) {
        spec_move_all(t, READERS, READERS_NEXT);
        spec_move_all(t, WRITERS, WRITERS_AFTER);
    }
    return 0;
}

static const struct call_kind room_calls[] = {
    [START_READ] = {"start_read", start_read_rule,
                    "no writer is in the room, and the policy puts none ahead of this reader",
                    PROBES, .line = READERS, .takes = READING},
    [END_READ] = {"end_read", end_read_rule, "leaving the room never waits", .drops = READING},
    [START_WRITE] = {"start_write", start_write_rule,
                     "the room is empty, so somebody who waits must be let in", PROBES,
                     .line = WRITERS, .takes = WRITING},
    [END_WRITE] = {"end_write", end_write_rule, "leaving the room never waits", .drops = WRITING},
    {0},
};

static const struct spec room_spec = {"room", .calls = room_calls};

/* For TAKING_TURNS, which must know who came first. */
static const struct spec ordered_room_spec = {"room", room_calls, .order = BY_ARRIVAL};
