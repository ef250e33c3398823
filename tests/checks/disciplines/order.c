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

static int lingering_relay(void *argument)
{
    const struct role *role = argument;

    assert(enter_and_wait(role) == 0);
    thread_park(FOREVER);
    return signal_and_go(role->name, role->condition);
}

/* S, A and B each signal the next waiter, and S is killed before B does. */
CHECK(discipline_stack_keeps_its_order_after_a_kill, "")
{
    make_monitor(SIGNAL_URGENT_STACK);
    struct role *a = start(lingering_relay, 'A'), *b = start(lingering_relay, 'B');
    start(waiter, 'C');
    struct role *s = start(signaller, 'S');

    thread_unpark(a->id);
    thread_settle();
    disturb(s, -E_KILLED);
    assert(outcome(s) == -E_KILLED);
    thread_unpark(b->id);
    expect("CBA");
    finish(&m);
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
