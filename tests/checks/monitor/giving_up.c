/* Time-outs, interruptions and kills, under Hoare's discipline and under the rest. */
#include "cast.h"

static void (*scenario)(int reason);

static void try_each_reason(enum discipline discipline)
{
    for (size_t i = 0; i < ARRAY_SIZE(reasons); i++) {
        make_monitor(discipline);
        scenario(reasons[i]);
        finish(&m);
    }
}

static void check_hoare(void (*chosen)(int reason))
{
    scenario = chosen;
    try_each_reason(SIGNAL_URGENT);
}

static void check_the_others(void (*chosen)(int reason))
{
    scenario = chosen;
    under_the_others(try_each_reason);
}

static void give_up_at_the_entry(int reason)
{
    monitor_enter(&m);
    assert(outcome(start_timed(timed_newcomer, 'T', NO_WAIT)) == -E_TIMEOUT);
    struct role *a = start_timed(timed_newcomer, 'A', patience_for(reason));
    start(timed_newcomer, 'B');
    make_give_up(a, reason);
    assert(outcome(a) == reason);
    monitor_leave(&m);
    expect("B");
    start_timed(timed_newcomer, 'T', NO_WAIT);
    expect("T");
}

CHECK(monitor_entry_can_be_tried_timed_interrupted_and_killed, "")
{
    check_hoare(give_up_at_the_entry);
}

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

/* A has given up, but cannot get back in, when the signal is given. */
static void signal_passes_over_a_quitter(int reason)
{
    struct role *a = start_timed(waiter, 'A', patience_for(reason));
    start(waiter, 'B');
    monitor_enter(&m);
    make_give_up(a, reason);
    expect(""); /* a wait returns only inside */
    assert(cond_signal(&m.cv[0]) == 0 && monitor_leave(&m) == 0);
    assert(outcome(a) == reason);
    if (reason == -E_KILLED)
        expect("B");
    else
        expect(m.discipline == SIGNAL_AND_CONTINUE ? "aB" : "Ba");
}

CHECK(monitor_signal_passes_over_a_waiter_that_gave_up, "points=3")
{
    check_hoare(signal_passes_over_a_quitter);
}

CHECK(discipline_signal_passes_over_a_waiter_that_gave_up, "points=2")
{
    check_the_others(signal_passes_over_a_quitter);
}

static void only_waiter_has_quit(int reason)
{
    struct role *a = start_timed(waiter, 'A', patience_for(reason));
    monitor_enter(&m);
    make_give_up(a, reason);
    assert(cond_has_waiters(&m.cv[0]) == 0);
    assert(signal_and_go('S', 0) == 0);
    assert(outcome(a) == reason);
    expect(reason == -E_KILLED ? "S" : "Sa");
    assert(m.next_count == 0 && (reason == -E_KILLED || m.cv[0].count == 0));

    start(waiter, 'B'); /* the signal was not kept */
    expect("");
    signal_once(0);
    expect("B");
}

CHECK(monitor_is_never_handed_to_a_waiter_that_gave_up, "points=3")
{
    check_hoare(only_waiter_has_quit);
}

CHECK(discipline_never_hands_over_to_a_waiter_that_gave_up, "points=2 seconds=10")
{
    check_the_others(only_waiter_has_quit);
}

CHECK(monitor_waiter_that_timed_out_queues_as_a_newcomer, "")
{
    make_monitor(SIGNAL_URGENT);
    struct role *holder = start(lingerer, 'H');
    struct role *a = start_timed(waiter, 'A', patience_for(-E_TIMEOUT));
    start(signaller, 'S');
    start(newcomer, 'E');
    make_give_up(a, -E_TIMEOUT);
    start(newcomer, 'F');
    thread_unpark(holder->id);
    expect("HSEaF");
    assert(outcome(a) == -E_TIMEOUT);
    finish(&m);
}

CHECK(monitor_waiter_killed_on_its_way_back_stays_outside, "")
{
    make_monitor(SIGNAL_URGENT);
    struct role *a = start_timed(waiter, 'A', patience_for(-E_INTR));
    monitor_enter(&m);
    make_give_up(a, -E_INTR);
    make_give_up(a, -E_KILLED);
    assert(outcome(a) == -E_KILLED);
    monitor_leave(&m);
    finish(&m);
}

static void signal_on_the_same_tick(enum discipline discipline)
{
    for (nanos_t early = 0; early < 8 * MICROSECOND; early += MICROSECOND) {
        make_monitor(discipline);
        struct role *a = start_timed(waiter, 'A', timeout_in(100 * MILLISECOND));
        start(waiter, 'B');
        monitor_enter(&m);
        thread_sleep(timeout_at(a->timeout.deadline - early));
        signal_and_go('S', 0);
        one_signal_for_two(a, -E_TIMEOUT);
    }
}

CHECK(monitor_signal_on_the_tick_of_a_time_out_reaches_one_waiter, "points=2")
{
    signal_on_the_same_tick(SIGNAL_URGENT);
}

CHECK(discipline_signal_on_the_tick_of_a_time_out_reaches_one_waiter, "")
{
    under_the_others(signal_on_the_same_tick);
}

static void kill_the_only_signaller(enum discipline discipline)
{
    make_monitor(discipline);
    for (int round = 0; round < 2; round++) {
        struct role *a = start(lingerer, 'A');
        struct role *s = start(signaller, 'S');
        start(newcomer, 'E');
        if (round == 0) {
            make_give_up(s, -E_KILLED);
            assert(outcome(s) == -E_KILLED);
        }
        thread_unpark(a->id);
        expect(round == 0 ? "AE" : "ASE");
        assert(m.next_count == 0 && sem_value(&m.next) == 0);
    }
    finish(&m);
}

CHECK(monitor_survives_a_kill_on_next, "points=2")
{
    kill_the_only_signaller(SIGNAL_URGENT);
}

CHECK(discipline_survives_the_kill_of_a_waiting_signaller, "")
{
    kill_the_only_signaller(SIGNAL_URGENT_STACK);
    kill_the_only_signaller(SIGNAL_AND_WAIT);
}

CHECK(monitor_kill_on_next_spares_the_other_signallers, "")
{
    make_monitor(SIGNAL_URGENT);
    start_on(relay, 'A', 0);
    struct role *b = start_on(lingerer, 'B', 1);
    struct role *s = start(signaller, 'S');
    start(newcomer, 'E');
    make_give_up(s, -E_KILLED);
    thread_unpark(b->id);
    expect("BAE");
    assert(outcome(s) == -E_KILLED);
    finish(&m);
}

CHECK(monitor_interruption_just_before_the_wait_is_not_missed, "")
{
    make_monitor(SIGNAL_URGENT);
    thread_interrupt(thread_self());
    assert(monitor_enter(&m) == 0);
    assert(cond_wait_timed(&m.cv[0], timeout_interruptible(FOREVER)) == -E_INTR);
    assert(monitor_leave(&m) == 0 && thread_clear_interrupt() == 0);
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
