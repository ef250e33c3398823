/* The monitor under test, and the threads that use it. Each notes its name just before it leaves,
 * and returns the result of the call that it was there to make. */
#pragma once

#include <monitor.h>

#include "../sem/stage.h"

enum { CONDITIONS = 3 };

static monitor_t m;

static inline void make_monitor(enum discipline discipline)
{
    assert(monitor_init_as(JUNK(&m), CONDITIONS, discipline) == 0);
}

static inline void under_the_others(void (*scenario)(enum discipline))
{
    for (enum discipline other = SIGNAL_URGENT + 1; other < DISCIPLINE_COUNT; other++)
        scenario(other);
}

/* Ends a role whose call has returned `result`, and checks that this left it where it should. */
static inline int bow_out(const struct role *role, int result)
{
    bool inside = result != -E_KILLED && result != -E_OWNER_DEAD;

    assert(monitor_is_mine(&m) == inside);
    if (inside) {
        note(result == 0 ? role->name : (char)(role->name - 'A' + 'a')); /* 'a': A gave up */
        assert(monitor_leave(&m) == 0);
    }
    return result;
}

static inline int newcomer(void *role)
{
    return bow_out(role, monitor_enter(&m));
}

static inline int enter_and_wait(const struct role *role)
{
    assert(monitor_enter(&m) == 0);
    return cond_wait_timed(&m.cv[role->condition], role->timeout);
}

static inline int waiter(void *role)
{
    return bow_out(role, enter_and_wait(role));
}

/* For a thread that is inside: signals, and leaves. */
static inline int signal_and_go(char name, int condition)
{
    if (m.discipline != SIGNAL_AND_RETURN)
        return bow_out(&(struct role){.name = name}, cond_signal(&m.cv[condition]));
    note(name);
    assert(cond_signal(&m.cv[condition]) == 0);
    return monitor_leave(&m);
}

static inline int signaller(void *argument)
{
    const struct role *role = argument;

    assert(monitor_enter(&m) == 0);
    return signal_and_go(role->name, role->condition);
}

/* Waits on its condition, and then signals the next one. */
static inline int relay(void *argument)
{
    const struct role *role = argument;

    assert(enter_and_wait(role) == 0);
    return signal_and_go(role->name, role->condition + 1);
}

/* Waits, and then stays inside until it is unparked. */
static inline int lingerer(void *role)
{
    assert(enter_and_wait(role) == 0);
    thread_park(FOREVER);
    return bow_out(role, 0);
}

static inline struct role *start_on(int (*body)(void *), char name, int condition)
{
    return start_role(body, (struct role){name, FOREVER, condition, 0});
}

/* Enters, signals and leaves, and notes nothing. */
static inline void signal_once(int condition)
{
    assert(monitor_enter(&m) == 0);
    assert(cond_signal(&m.cv[condition]) == 0);
    assert(monitor_leave(&m) == 0);
}

/* A waits on one condition and B on another. S enters, and E queues at the entry. S signals A,
 * which signals B. */
static inline void perform_probe(void)
{
    start_on(relay, 'A', 0);
    start_on(waiter, 'B', 1);
    assert(monitor_enter(&m) == 0);
    start(newcomer, 'E');
    assert(signal_and_go('S', 0) == 0);
}

static inline void probe(enum discipline discipline, const char *order)
{
    make_monitor(discipline);
    perform_probe();
    expect(order);
    finish(&m);
}
