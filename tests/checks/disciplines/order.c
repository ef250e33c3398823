/* What tells the five disciplines apart. */
#include "../monitor/cast.h"

CHECK(monitor_probe_gives_b_s_a_e, "points=3")
{
    probe(SIGNAL_URGENT, "BSAE");
}

CHECK(discipline_stack_probe_gives_b_a_s_e, "points=2")
{
    probe(SIGNAL_URGENT_STACK, "BASE");
}

CHECK(discipline_wait_probe_gives_b_e_s_a, "points=2")
{
    probe(SIGNAL_AND_WAIT, "BESA");
}

CHECK(discipline_return_probe_gives_s_a_b_e, "points=2")
{
    probe(SIGNAL_AND_RETURN, "SABE");
}

CHECK(discipline_mesa_probe_gives_s_e_a_b, "points=2")
{
    probe(SIGNAL_AND_CONTINUE, "SEAB");
}

/* S signals A, which signals B, which signals C. */
static void chain(enum discipline discipline, const char *order)
{
    make_monitor(discipline);
    start_on(relay, 'A', 0);
    start_on(relay, 'B', 1);
    start_on(waiter, 'C', 2);
    monitor_enter(&m);
    start(newcomer, 'E');
    signal_and_go('S', 0);
    expect(order);
    assert(m.next_count == 0);
    finish(&m);
}

CHECK(monitor_nested_signallers_resume_oldest_first, "")
{
    chain(SIGNAL_URGENT, "CSABE");
}

CHECK(discipline_nested_signals_three_deep, "")
{
    chain(SIGNAL_URGENT_STACK, "CBASE");
    chain(SIGNAL_AND_WAIT, "CESAB");
    chain(SIGNAL_AND_RETURN, "SABCE");
    chain(SIGNAL_AND_CONTINUE, "SEABC");
}

static void signal_nobody(enum discipline discipline)
{
    make_monitor(discipline);
    monitor_enter(&m);
    start(newcomer, 'E');
    assert(cond_signal(&m.cv[0]) == 0);
    expect(discipline == SIGNAL_AND_RETURN ? "E" : "");
    assert(monitor_leave(&m) == 0);
    finish(&m);
}

CHECK(discipline_only_signal_and_return_lets_go_with_no_waiter, "")
{
    under_the_others(signal_nobody);
}

CHECK(discipline_return_signal_leaves_the_monitor, "")
{
    make_monitor(SIGNAL_AND_RETURN);
    sync_forgive(&m);
    struct role *a = start(lingerer, 'A');
    monitor_enter(&m);
    assert(cond_signal(&m.cv[0]) == 0 && monitor_is_mine(&m) == 0);
    assert(cond_signal(&m.cv[0]) == -E_NOT_OWNER);
    start(newcomer, 'E');
    assert(monitor_leave(&m) == 0); /* once, and it must not let E in beside A */
    assert(monitor_leave(&m) == -E_NOT_OWNER);
    expect("");
    thread_unpark(a->id);
    expect("AE");
    finish(&m);
}

CHECK(discipline_mesa_moves_the_waiter_to_the_back_of_the_entry_queue, "")
{
    make_monitor(SIGNAL_AND_CONTINUE);
    start_timed(waiter, 'A', (timeout_t){.deadline = TIME_NEVER, .rank = -1});
    start_timed(waiter, 'B', (timeout_t){.deadline = TIME_NEVER, .rank = 1});
    monitor_enter(&m);
    start(newcomer, 'E');
    cond_signal(&m.cv[0]);
    /* It is there already, so it did not have to wake up and walk. */
    assert(sem_waiters(&m.mutex) == 2 && sem_waiters(&m.cv[0].sem) == 1);
    cond_signal(&m.cv[0]);
    assert(cond_has_waiters(&m.cv[0]) == 0);
    start(newcomer, 'F');
    monitor_leave(&m);
    expect("EABF");
    finish(&m);
}

CHECK(discipline_mesa_broadcast_moves_all_who_wait_now, "points=2")
{
    make_monitor(SIGNAL_AND_CONTINUE);
    sync_forgive(&m);
    start_on(waiter, 'X', 1);
    for (int name = 'A'; name <= 'C'; name++)
        start(waiter, name);
    assert(cond_broadcast(&m.cv[0]) == -E_NOT_OWNER);
    monitor_enter(&m);
    start(waiter, 'L'); /* still at the entry: too late for this broadcast */
    assert(cond_broadcast(&m.cv[0]) == 0 && cond_broadcast(&m.cv[2]) == 0);
    expect("");
    monitor_leave(&m);
    expect("ABC");
    signal_once(0);
    signal_once(1);
    expect("LX");
    finish(&m);
}

static void disturb_after_the_signal(int reason)
{
    make_monitor(SIGNAL_AND_CONTINUE);
    struct role *a = start_timed(waiter, 'A', patience_for(reason));
    monitor_enter(&m);
    cond_signal(&m.cv[0]);
    make_give_up(a, reason);
    monitor_leave(&m);
    expect("A");
    finish(&m);
}

CHECK(discipline_mesa_signalled_waiter_no_longer_gives_up, "")
{
    disturb_after_the_signal(-E_TIMEOUT);
    disturb_after_the_signal(-E_INTR);
}

CHECK(discipline_mesa_killed_waiter_passes_its_signal_on, "points=2")
{
    make_monitor(SIGNAL_AND_CONTINUE);
    struct role *a = start(waiter, 'A'), *b = start(waiter, 'B');
    start(waiter, 'C');
    start(waiter, 'D');
    monitor_enter(&m);
    cond_signal(&m.cv[0]);
    make_give_up(a, -E_KILLED);
    make_give_up(b, -E_KILLED);
    monitor_leave(&m);
    expect("C");
    assert(outcome(a) == -E_KILLED && outcome(b) == -E_KILLED);
    signal_once(0);
    finish(&m);
}

/* On one CPU, A does not run until we have left, and then nobody is inside to let B in. */
CHECK(discipline_mesa_signal_passed_on_reaches_an_empty_monitor, "cpus=1")
{
    make_monitor(SIGNAL_AND_CONTINUE);
    struct role *a = start(waiter, 'A');
    start(waiter, 'B');
    monitor_enter(&m);
    cond_signal(&m.cv[0]);
    disturb(a, -E_KILLED);
    monitor_leave(&m);
    expect("B");
    assert(outcome(a) == -E_KILLED);
    assert(sem_value(&m.mutex) == 1);
    finish(&m);
}

static int wait_again(void *role)
{
    assert(enter_and_wait(role) == 0);
    return bow_out(role, cond_wait(&m.cv[0]));
}

static int parks_inside(void *role)
{
    monitor_enter(&m);
    return bow_out(role, thread_park(FOREVER));
}

CHECK(discipline_mesa_kill_invents_no_signal, "")
{
    make_monitor(SIGNAL_AND_CONTINUE);
    struct role *a = start(wait_again, 'A');
    signal_once(0); /* A uses this one up */
    struct role *b = start(waiter, 'B');
    make_give_up(a, -E_KILLED);
    expect("");

    monitor_enter(&m);
    start(waiter, 'C');
    struct role *holder = start(parks_inside, 'H');
    cond_broadcast(&m.cv[0]); /* B's share of this was never meant for C */
    monitor_leave(&m);
    thread_settle();
    make_give_up(b, -E_KILLED);
    thread_unpark(holder->id);
    expect("H");
    assert(outcome(a) == -E_KILLED && outcome(b) == -E_KILLED);
    signal_once(0);
    finish(&m);
}
