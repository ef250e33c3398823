/* The specification of three mutexes, a, b and c, with priority inheritance.
 *
 * P0 has the priority 1, P1 has 2, and so on. The last seat locks nothing. It can promote P0 to 9
 * and demote it again, and it reads the priorities at which the others run, as the digits of one
 * number: 133 means that P0 runs at 1, and P1 and P2 at 3. */
#pragma once

#include <linearize/spec.h>

enum { LOCK_A, LOCK_B, LOCK_C, UNLOCK_A, UNLOCK_B, UNLOCK_C, PROMOTE, DEMOTE, PRIORITIES };
enum { MUTEXES = 3, PROMOTED = 9 };

/* The highest of its own priority and those of the threads that wait for a mutex that it holds.
 * Each mutex has a line, and a bit, of its own number. */
/* NOLINTNEXTLINE(misc-no-recursion): locks are taken in order, so a chain is short */
RULE priority_of(struct turn *t, int who)
{
    const bool *promoted = t->state;
    int priority = who == 0 && *promoted ? PROMOTED : who + 1;

    for (int other = 0; other < t->threads; other++) {
        int line = spec_line_of(t, other);
        int lent = line != NOBODY && spec_holds(t, who, 1 << line) ? priority_of(t, other) : 0;

        priority = lent > priority ? lent : priority;
    }
    return priority;
}

RULE lock_rule(struct turn *t)
{
    if (spec_holders(t, 1 << t->argument) > 0)
        return must_wait(t, "another thread holds that mutex");
    for (int other = 0; other < t->threads; other++)
        if (spec_line_of(t, other) == t->argument && priority_of(t, other) > priority_of(t, t->who))
            return must_wait(t, "another waiter runs at a higher priority");
    return 0;
}

RULE unlock_rule(struct turn *t)
{
    (void)t;
    return 0;
}

RULE promote_rule(struct turn *t)
{
    *(bool *)t->state = t->argument == PROMOTED;
    return 0;
}

RULE priorities_rule(struct turn *t)
{
    int digits = 0;

    for (int who = 0; who < t->threads - 1; who++)
        digits = 10 * digits + priority_of(t, who);
    return digits;
}

RULE if_last_seat(struct turn *t)
{
    return t->who == t->threads - 1;
}

RULE unless_last_seat(struct turn *t)
{
    return !if_last_seat(t);
}

#define LOCK_CALL(letter, n)                                                                       \
    {                                                                                              \
        "lock_" #letter, lock_rule, "an unlock hands the mutex to its most urgent waiter",         \
            CAN_GIVE_UP, .line = (n), .argument = (n), .takes = 1 << (n),                          \
                         .allowed = unless_last_seat                                               \
    }
#define UNLOCK_CALL(letter, n)                                                                     \
    {                                                                                              \
        "unlock_" #letter, unlock_rule, "an unlock never waits", .argument = (n),                  \
                                                                 .drops = 1 << (n)                 \
    }

static const struct call_kind inheritance_calls[] = {
    [LOCK_A] = LOCK_CALL(a, 0),
    [LOCK_B] = LOCK_CALL(b, 1),
    [LOCK_C] = LOCK_CALL(c, 2),
    [UNLOCK_A] = UNLOCK_CALL(a, 0),
    [UNLOCK_B] = UNLOCK_CALL(b, 1),
    [UNLOCK_C] = UNLOCK_CALL(c, 2),
    [PROMOTE] = {"promote_P0", promote_rule, "it never waits", .argument = PROMOTED,
                 .allowed = if_last_seat},
    [DEMOTE] = {"demote_P0", promote_rule, "it never waits", .argument = 1,
                .allowed = if_last_seat},
    [PRIORITIES] = {"priorities", priorities_rule,
                    "each thread runs at the highest of its own priority and its waiters' (there "
                    "is a digit for each, and P0's own is 1, P1's 2, and so on)",
                    OBSERVES | AT_REST, .allowed = if_last_seat},
    {0},
};

static const struct spec inheritance_spec = {
    "set of mutexes",   inheritance_calls, sizeof(bool), .size_name = "seats",
    .hands_over = true, .seated = true,    .nests = true};
