/* The specification of a table of philosophers. Thread Pi has seat i. */
#pragma once

#include <linearize/spec.h>

enum { PICK_UP, PUT_DOWN };
enum { EATING = 1 };

/* The variants: who may hold up a philosopher that has no neighbour eating. */
enum { ANY_WAITER, WAITING_NEIGHBOURS };

RULE seat_beside(struct turn *t, int seat, int side)
{
    return (seat + side + t->size) % t->size;
}

RULE has_eating_neighbour(struct turn *t, int seat)
{
    return spec_holds(t, seat_beside(t, seat, -1), EATING) ||
           spec_holds(t, seat_beside(t, seat, 1), EATING);
}

/* A waiter may have one fork, or a place in a queue, and so hold up others. But it must all go back
 * to one that waits for somebody who eats. */
RULE is_held_up(struct turn *t)
{
    for (int side = -1; side <= 1; side += 2) {
        for (int seat = seat_beside(t, t->who, side); seat != t->who;
             seat = seat_beside(t, seat, side)) {
            if (spec_line_of(t, seat) != NOBODY && has_eating_neighbour(t, seat))
                return true;
            if (spec_line_of(t, seat) == NOBODY && t->variant == WAITING_NEIGHBOURS)
                break;
        }
    }
    return false;
}

RULE pick_up_rule(struct turn *t)
{
    if (has_eating_neighbour(t, t->who))
        return must_wait(t, "a neighbour is eating");
    return is_held_up(t) && may_wait(t) ? WAITS : 0;
}

RULE put_down_rule(struct turn *t)
{
    (void)t;
    return 0;
}

static const struct call_kind dining_calls[] = {
    [PICK_UP] = {"pick_up", pick_up_rule,
                 "neither neighbour eats, and it is not held up by another who waits for one",
                 .takes = EATING},
    [PUT_DOWN] = {"put_down", put_down_rule, "putting the forks down never waits", .drops = EATING},
    {0},
};

static const struct spec dining_spec = {"table", dining_calls, .size_name = "seats",
                                        .seated = true};
