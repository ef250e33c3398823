/* On another CPU, a waiter can give up after the signaller has seen it and let go of the baton, but
 * before it is woken. The explorer never switches threads under a spinlock, so it cannot show this.
 * The invariant runs at just that moment, and here it stands in for the other CPU. */
#include "../monitor/cast.h"

static bool interrupt_the_waiter(void *waiter_role)
{
    monitor_set_invariant(&m, NULL, NULL);
    disturb(waiter_role, -E_INTR);
    return true;
}

static void give_up_at_the_last_moment(enum discipline discipline)
{
    make_monitor(discipline);
    struct role *a = start_timed(waiter, 'A', patience_for(-E_INTR));
    monitor_enter(&m);
    monitor_set_invariant(&m, interrupt_the_waiter, a);
    assert(signal_and_go('S', 0) == 0);
    expect("Sa");
    assert(outcome(a) == -E_INTR);
    finish(&m);
}

CHECK(monitor_signaller_takes_the_baton_back_from_a_waiter_that_gave_up, "")
{
    give_up_at_the_last_moment(SIGNAL_URGENT);
}

CHECK(discipline_signaller_takes_the_baton_back_from_a_waiter_that_gave_up, "")
{
    give_up_at_the_last_moment(SIGNAL_URGENT_STACK);
    give_up_at_the_last_moment(SIGNAL_AND_WAIT);
    give_up_at_the_last_moment(SIGNAL_AND_RETURN);
}
