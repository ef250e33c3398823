/* The invariant function. */
#include "cast.h"

static bool sound = true;

static bool is_sound(void *state)
{
    return *(bool *)state;
}

static void make_ledger(enum discipline discipline)
{
    make_monitor(discipline);
    sync_set_name(&m, "ledger");
    monitor_set_invariant(&m, is_sound, &sound);
}

static void enter_and_spoil(void)
{
    monitor_enter(&m);
    sound = false;
}

CHECK(monitor_broken_invariant_fails_the_run, "cpus=1 fails=assertion says=invariant_ledger")
{
    make_ledger(SIGNAL_URGENT);
    enter_and_spoil();
    monitor_leave(&m);
    for (;;) /* a thread that got past the failure would make this a time-out */
        continue;
}

CHECK(monitor_invariant_may_be_false_while_the_baton_stays, "")
{
    make_ledger(SIGNAL_URGENT);
    enter_and_spoil();
    cond_signal(&m.cv[0]);
    cond_wait_timed(&m.cv[0], NO_WAIT);
    sound = true;
    monitor_leave(&m);

    sync_forgive(&m);
    sound = false;
    assert(monitor_leave(&m) == -E_NOT_OWNER); /* an outsider has no business checking */
    monitor_enter(&m);
    monitor_set_invariant(&m, NULL, NULL);
    monitor_leave(&m);
    finish(&m);
}

/* The waiter is still in the count, so the signal has to look in the queue. */
CHECK(monitor_invariant_may_be_false_at_a_signal_whose_waiter_has_given_up, "")
{
    make_ledger(SIGNAL_URGENT);
    sound = true;
    struct role *a = start_timed(waiter, 'A', patience_for(-E_INTR));
    enter_and_spoil();
    disturb(a, -E_INTR);
    cond_signal(&m.cv[0]);
    sound = true;
    monitor_leave(&m);
    assert(outcome(a) == -E_INTR);
    finish(&m);
}

static bool note_the_check(void *unused)
{
    (void)unused;
    note('.');
    return true;
}

/* The probe, with a dot for each check of the invariant. The first two are A's and B's waits. */
static void watch_probe(enum discipline discipline, const char *order)
{
    make_monitor(discipline);
    monitor_set_invariant(&m, note_the_check, NULL);
    perform_probe();
    expect(order);
    finish(&m);
}

CHECK(monitor_invariant_is_checked_at_every_change_of_hands, "points=2")
{
    watch_probe(SIGNAL_URGENT, "....B.S.A.E.");
}

CHECK(discipline_invariant_is_checked_at_every_change_of_hands, "")
{
    watch_probe(SIGNAL_URGENT_STACK, "....B.A.S.E.");
    watch_probe(SIGNAL_AND_WAIT, "....B.E.S.A.");
    watch_probe(SIGNAL_AND_RETURN, "..S.A.B.E.");
    watch_probe(SIGNAL_AND_CONTINUE, "..S.E.A.B.");
}

CHECK(discipline_invariant_is_checked_when_a_signal_returns_to_nobody, "")
{
    make_monitor(SIGNAL_AND_RETURN);
    monitor_set_invariant(&m, note_the_check, NULL);
    signal_once(0);
    expect(".");
    finish(&m);
}

CHECK(monitor_invariant_is_checked_on_leaving_by_hand, "")
{
    make_monitor(SIGNAL_URGENT);
    monitor_set_invariant(&m, note_the_check, NULL);
    down(&m.mutex);
    up(&m.mutex);
    expect(".");
    finish(&m);
}
