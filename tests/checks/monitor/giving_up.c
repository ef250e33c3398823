/* Time-outs, interruptions and kills, under Hoare's discipline and under the rest. */
#include "cast.h"

CHECK(monitor_wait_of_zero_duration_keeps_the_monitor, "")
{
    make_monitor(SIGNAL_URGENT);
    monitor_enter(&m);
    start(newcomer, 'E');
    assert(cond_wait_timed(&m.cv[0], timeout_in(0)) == -E_TIMEOUT);
    expect("");
    assert(m.cv[0].count == 0 && monitor_leave(&m) == 0);
    finish(&m);
}

CHECK(monitor_stops_counting_a_signaller_that_was_killed, "")
{
    make_monitor(SIGNAL_URGENT);
    struct role *a = start(lingerer, 'A'), *s = start(signaller, 'S');

    disturb(s, -E_KILLED);
    assert(outcome(s) == -E_KILLED);
    thread_unpark(a->id);
    expect("A");
    assert(m.next_count == 0);
    finish(&m);
}

CHECK(monitor_is_idle_after_two_waiters_are_killed_at_once, "explore")
{
    make_monitor(SIGNAL_URGENT);
    struct role *a = start(waiter, 'A'), *b = start(waiter, 'B');

    disturb(a, -E_KILLED);
    disturb(b, -E_KILLED);
    assert(outcome(a) == -E_KILLED && outcome(b) == -E_KILLED);
    finish(&m);
}

CHECK(monitor_destroyed_as_its_waiter_is_killed_is_busy_or_gone, "explore")
{
    make_monitor(SIGNAL_URGENT);
    sync_forgive(&m);
    struct role *a = start(waiter, 'A');

    disturb(a, -E_KILLED);
    int result = sync_destroy(&m);
    assert(outcome(a) == -E_KILLED);
    assert(result == 0 || (result == -E_BUSY && sync_destroy(&m) == 0));
}

/* A runs only after the signaller has left, and so passes its signal on into an empty monitor. */
CHECK(mesa_signal_passed_on_by_a_killed_waiter_still_admits_only_one, "cpus=1")
{
    make_monitor(SIGNAL_AND_CONTINUE);
    struct role *a = start(waiter, 'A'), *b = start(lingerer, 'B');

    thread_set_priority(thread_self(), PRIORITY_MAX);
    monitor_enter(&m);
    cond_signal(&m.cv[0]);
    disturb(a, -E_KILLED);
    monitor_leave(&m);
    assert(outcome(a) == -E_KILLED);
    thread_settle();
    assert(monitor_enter_timed(&m, NO_WAIT) == -E_TIMEOUT);
    thread_unpark(b->id);
    expect("B");
    finish(&m);
}

CHECK(monitor_is_in_use_until_a_waiter_that_gave_up_is_back, "explore")
{
    make_monitor(SIGNAL_URGENT);
    sync_forgive(&m);
    struct role *a = start_timed(waiter, 'A', patience_for(-E_INTR));
    thread_interrupt(a->id);
    bool destroyed = sync_destroy(&m) == 0;
    assert(!destroyed || __atomic_load_n(&note_count, __ATOMIC_SEQ_CST) == 1);
    assert(outcome(a) == -E_INTR);
    if (!destroyed)
        finish(&m);
}

CHECK(monitor_waiter_killed_on_its_way_back_says_so, "")
{
    make_monitor(SIGNAL_URGENT);
    struct role *a = start_timed(waiter, 'A', patience_for(-E_INTR));
    monitor_enter(&m);
    thread_interrupt(a->id);
    thread_settle();
    thread_kill(a->id);
    CHECK_THAT(outcome(a) == -E_KILLED,
               "a waiter that is left outside must return the error that kept it out");
    monitor_leave(&m);
    finish(&m);
}

static int counts_on_its_return(void *role)
{
    enter_and_wait(role);
    int count = m.cv[0].count;

    monitor_leave(&m);
    return count;
}

CHECK(monitor_counts_a_waiter_until_it_is_back_inside, "")
{
    make_monitor(SIGNAL_URGENT);
    struct role *a = start_timed(counts_on_its_return, 'A', patience_for(-E_INTR));
    struct role *b = start_timed(counts_on_its_return, 'B', patience_for(-E_INTR));
    monitor_enter(&m);
    thread_interrupt(a->id);
    thread_interrupt(b->id);
    thread_settle();
    monitor_leave(&m);
    CHECK_THAT(
        outcome(a) + outcome(b) == 1,
        "each waiter that gives up must take just itself off cv->count, once it is back inside");
    finish(&m);
}
