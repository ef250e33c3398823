/* The specification of a monitor with two conditions. Its variant is the discipline. */
#pragma once

#include <linearize/spec.h>
#include <monitor.h>

enum {
    ENTER,
    LEAVE,
    WAIT_0,
    WAIT_1,
    SIGNAL_0,
    SIGNAL_1,
    WAKE_0, /* a signal that is made only while the condition has a waiter */
    WAKE_1,
    RETURN_0, /* a signal under SIGNAL_AND_RETURN */
    RETURN_1,
    BROADCAST_0,
    HAS_WAITERS_0,
    COUNT_0,
    NEXT_COUNT,
};
enum { AT_ENTRY, STEPPED_ASIDE, ON_CONDITION /* + its number */ }; /* the lines */
enum { INSIDE = 1 };

/* Who may be inside next, if no signal says. */
RULE enter_rule(struct turn *t)
{
    if (spec_holders(t, INSIDE) > 0)
        return must_wait(t, "another thread is inside the monitor");
    if (t->line != STEPPED_ASIDE && spec_waiting(t, STEPPED_ASIDE) > 0)
        return must_wait(t, "a signaller that has stepped aside goes before the entry queue");
    if (t->line == STEPPED_ASIDE && t->variant == SIGNAL_URGENT_STACK)
        return spec_last(t, STEPPED_ASIDE) == t->who
                   ? 0
                   : must_wait(t, "under this discipline the latest signaller resumes first");
    if (spec_ahead(t, t->line == NOBODY ? AT_ENTRY : t->line) > 0)
        return must_wait(t, "an earlier thread is waiting in the same queue");
    return 0;
}

RULE leave_rule(struct turn *t)
{
    (void)t;
    return 0;
}

/* Mesa's signal: the oldest waiter goes to the back of the entry queue. */
RULE hint(struct turn *t)
{
    int waiter = spec_first(t, ON_CONDITION + t->argument);

    if (waiter != NOBODY)
        spec_move(t, waiter, AT_ENTRY, true);
    return 0;
}

RULE wait_rule(struct turn *t)
{
    if (t->excuse == -E_KILLED) { /* it stays outside, and must not use up a signal */
        if (t->chosen)
            hint(t);
        return -E_KILLED;
    }
    if (t->line == NOBODY) /* one that has given up comes back in as a newcomer */
        return spec_join(t, t->excuse ? AT_ENTRY : ON_CONDITION + t->argument);
    if (t->line != AT_ENTRY)
        return must_wait(t, "no signal has chosen it, and a signal goes to the oldest waiter");
    return enter_rule(t) == WAITS ? WAITS : t->excuse;
}

RULE signal_rule(struct turn *t)
{
    if (t->line != NOBODY)
        return enter_rule(t);
    if (t->variant == SIGNAL_AND_CONTINUE)
        return hint(t);

    int waiter = spec_first(t, ON_CONDITION + t->argument);
    if (waiter == NOBODY)
        return 0;
    spec_release(t, waiter); /* it is inside at once */
    if (t->variant == SIGNAL_AND_RETURN)
        return 0;
    return spec_join(t, t->variant == SIGNAL_AND_WAIT ? AT_ENTRY : STEPPED_ASIDE);
}

/* It may move them one at a time, so a newcomer may join the entry queue between two. */
RULE broadcast_rule(struct turn *t)
{
    int waiter = spec_first(t, ON_CONDITION + t->argument);

    if (waiter == NOBODY)
        return 0;
    spec_move(t, waiter, AT_ENTRY, false);
    return GOES_ON;
}

RULE count_rule(struct turn *t)
{
    return spec_waiting(t, t->argument);
}

RULE has_waiters_rule(struct turn *t)
{
    return spec_waiting(t, ON_CONDITION + t->argument) > 0;
}

RULE if_signal_stays(struct turn *t)
{
    return t->variant != SIGNAL_AND_RETURN;
}

RULE if_anyone_waits(struct turn *t)
{
    return if_signal_stays(t) && has_waiters_rule(t);
}

RULE if_signal_leaves(struct turn *t)
{
    return t->variant == SIGNAL_AND_RETURN;
}

RULE if_mesa(struct turn *t)
{
    return t->variant == SIGNAL_AND_CONTINUE;
}

#define WAIT_CALL(n)                                                                               \
    {                                                                                              \
        "wait" #n, wait_rule,                                                                      \
            "a waiter that is signalled, or gives up, is let back in when its turn comes",         \
            CAN_GIVE_UP | COMES_BACK, .argument = (n), .needs = INSIDE                             \
    }
#define SIGNAL_CALL(name, n, flags, when)                                                          \
    {                                                                                              \
        name #n, signal_rule,                                                                      \
            "a signal with no waiter does nothing, and a signaller that steps aside is let back "  \
            "in when its turn comes",                                                              \
            flags, .argument = (n), .needs = INSIDE, .allowed = (when)                             \
    }
#define RETURN_CALL(n)                                                                             \
    {                                                                                              \
        "signal_and_return" #n, signal_rule, "this signal leaves the monitor, and never waits",    \
            .argument = (n), .drops = INSIDE, .allowed = if_signal_leaves                          \
    }

static const struct call_kind monitor_calls[] = {
    [ENTER] = {"enter", enter_rule, "when the monitor falls empty, the next in turn is let in",
               CAN_TRY | CAN_GIVE_UP | PROBES, .line = AT_ENTRY, .takes = INSIDE},
    [LEAVE] = {"leave", leave_rule, "leaving never waits, and returns 0", .drops = INSIDE},
    [WAIT_0] = WAIT_CALL(0),
    [WAIT_1] = WAIT_CALL(1),
    [SIGNAL_0] = SIGNAL_CALL("signal", 0, PROBES, if_signal_stays),
    [SIGNAL_1] = SIGNAL_CALL("signal", 1, 0, if_signal_stays),
    [WAKE_0] = SIGNAL_CALL("signal_a_waiter", 0, ALONE, if_anyone_waits),
    [WAKE_1] = SIGNAL_CALL("signal_a_waiter", 1, ALONE, if_anyone_waits),
    [RETURN_0] = RETURN_CALL(0),
    [RETURN_1] = RETURN_CALL(1),
    [BROADCAST_0] = {"broadcast0", broadcast_rule, "a broadcast never waits, and returns 0",
                     .needs = INSIDE, .allowed = if_mesa},
    [HAS_WAITERS_0] = {"has_waiters0", has_waiters_rule, "it says whether a signal would find one",
                       OBSERVES, .needs = INSIDE},
    [COUNT_0] = {"count0", count_rule, "cv->count is the number of threads that wait on it",
                 OBSERVES, .argument = ON_CONDITION, .needs = INSIDE},
    [NEXT_COUNT] = {"next_count", count_rule,
                    "next_count is the number of signallers that have stepped aside", OBSERVES,
                    .argument = STEPPED_ASIDE, .needs = INSIDE},
    {0},
};

static const struct spec monitor_spec = {"monitor", monitor_calls, .order = BY_ARRIVAL,
                                         .hands_over = true};

/* In Hoare's paper a thread passes the baton on before it joins its queue, so one that is preempted
 * in between can lose its place. Lab 2 asks for no more. */
static const struct spec textbook_monitor_spec = {"monitor", monitor_calls, .order = BY_SLEEP,
                                                  .hands_over = true};
