/* Each discipline under every schedule, with time-outs, interruptions and kills as choices. */
#include "../monitor/cast.h"

static int quiet_signaller(void *unused)
{
    (void)unused;
    signal_once(0);
    return 0;
}

static void give_up_against_a_signal(enum discipline discipline, int reason)
{
    make_monitor(discipline);
    struct role *a = start_timed(waiter, 'A', patience_for(reason));
    start(waiter, 'B');
    launch(quiet_signaller, (struct role){.name = 'S'});
    disturb(a, reason);
    one_signal_for_two(a, reason);
}

/* The kill races with A's leaving, which would hand the baton back to S. */
static void kill_against_a_hand_back(enum discipline discipline)
{
    make_monitor(discipline);
    struct role *a = start(lingerer, 'A');
    struct role *s = start(signaller, 'S');
    start(newcomer, 'E');
    thread_unpark(a->id);
    thread_kill(s->id);
    int result = outcome(s);
    assert(result == 0 || result == -E_KILLED);
    expect(result == 0 ? "ASE" : "AE");
    finish(&m);
}

/* With one waiter, a signaller may find at the last moment that there is nobody to hand over to. */
static void lone_time_out_against_a_signal(enum discipline discipline)
{
    make_monitor(discipline);
    struct role *a = start_timed(waiter, 'A', patience_for(-E_TIMEOUT));
    launch(newcomer, (struct role){.name = 'E'});
    signal_once(0);
    int result = outcome(a);
    assert(result == 0 || result == -E_TIMEOUT);
    finish(&m);
}

CHECK(monitor_probe_order_holds_in_every_schedule, "explore")
{
    probe(SIGNAL_URGENT, "BSAE");
}

CHECK(monitor_time_out_loses_no_signal_in_any_schedule, "explore")
{
    give_up_against_a_signal(SIGNAL_URGENT, -E_TIMEOUT);
}

CHECK(monitor_interruption_loses_no_signal_in_any_schedule, "explore")
{
    give_up_against_a_signal(SIGNAL_URGENT, -E_INTR);
}

CHECK(monitor_kill_loses_no_signal_in_any_schedule, "explore")
{
    give_up_against_a_signal(SIGNAL_URGENT, -E_KILLED);
}

CHECK(monitor_time_out_loses_no_baton_in_any_schedule, "explore")
{
    lone_time_out_against_a_signal(SIGNAL_URGENT);
}

CHECK(monitor_killed_signaller_loses_no_baton_in_any_schedule, "explore")
{
    kill_against_a_hand_back(SIGNAL_URGENT);
}

CHECK(discipline_stack_probe_order_holds_in_every_schedule, "explore")
{
    probe(SIGNAL_URGENT_STACK, "BASE");
}

CHECK(discipline_stack_time_out_loses_no_signal_in_any_schedule, "explore")
{
    give_up_against_a_signal(SIGNAL_URGENT_STACK, -E_TIMEOUT);
}

CHECK(discipline_stack_interruption_loses_no_signal_in_any_schedule, "explore")
{
    give_up_against_a_signal(SIGNAL_URGENT_STACK, -E_INTR);
}

CHECK(discipline_stack_kill_loses_no_signal_in_any_schedule, "explore")
{
    give_up_against_a_signal(SIGNAL_URGENT_STACK, -E_KILLED);
}

CHECK(discipline_stack_time_out_loses_no_baton_in_any_schedule, "explore")
{
    lone_time_out_against_a_signal(SIGNAL_URGENT_STACK);
}

CHECK(discipline_stack_killed_signaller_loses_no_baton_in_any_schedule, "explore")
{
    kill_against_a_hand_back(SIGNAL_URGENT_STACK);
}

CHECK(discipline_wait_probe_order_holds_in_every_schedule, "explore")
{
    probe(SIGNAL_AND_WAIT, "BESA");
}

CHECK(discipline_wait_time_out_loses_no_signal_in_any_schedule, "explore")
{
    give_up_against_a_signal(SIGNAL_AND_WAIT, -E_TIMEOUT);
}

CHECK(discipline_wait_interruption_loses_no_signal_in_any_schedule, "explore")
{
    give_up_against_a_signal(SIGNAL_AND_WAIT, -E_INTR);
}

CHECK(discipline_wait_kill_loses_no_signal_in_any_schedule, "explore")
{
    give_up_against_a_signal(SIGNAL_AND_WAIT, -E_KILLED);
}

CHECK(discipline_wait_time_out_loses_no_baton_in_any_schedule, "explore")
{
    lone_time_out_against_a_signal(SIGNAL_AND_WAIT);
}

CHECK(discipline_wait_killed_signaller_loses_no_baton_in_any_schedule, "explore")
{
    kill_against_a_hand_back(SIGNAL_AND_WAIT);
}

CHECK(discipline_return_probe_order_holds_in_every_schedule, "explore")
{
    probe(SIGNAL_AND_RETURN, "SABE");
}

CHECK(discipline_return_time_out_loses_no_signal_in_any_schedule, "explore")
{
    give_up_against_a_signal(SIGNAL_AND_RETURN, -E_TIMEOUT);
}

CHECK(discipline_return_interruption_loses_no_signal_in_any_schedule, "explore")
{
    give_up_against_a_signal(SIGNAL_AND_RETURN, -E_INTR);
}

CHECK(discipline_return_kill_loses_no_signal_in_any_schedule, "explore")
{
    give_up_against_a_signal(SIGNAL_AND_RETURN, -E_KILLED);
}

CHECK(discipline_return_time_out_loses_no_baton_in_any_schedule, "explore")
{
    lone_time_out_against_a_signal(SIGNAL_AND_RETURN);
}

CHECK(discipline_mesa_probe_order_holds_in_every_schedule, "explore")
{
    probe(SIGNAL_AND_CONTINUE, "SEAB");
}

CHECK(discipline_mesa_time_out_loses_no_signal_in_any_schedule, "explore")
{
    give_up_against_a_signal(SIGNAL_AND_CONTINUE, -E_TIMEOUT);
}

CHECK(discipline_mesa_interruption_loses_no_signal_in_any_schedule, "explore")
{
    give_up_against_a_signal(SIGNAL_AND_CONTINUE, -E_INTR);
}

CHECK(discipline_mesa_kill_loses_no_signal_in_any_schedule, "explore")
{
    give_up_against_a_signal(SIGNAL_AND_CONTINUE, -E_KILLED);
}

CHECK(discipline_mesa_time_out_loses_no_baton_in_any_schedule, "explore")
{
    lone_time_out_against_a_signal(SIGNAL_AND_CONTINUE);
}

CHECK(monitor_timed_entry_loses_no_baton_in_any_schedule, "explore")
{
    make_monitor(SIGNAL_URGENT);
    monitor_enter(&m);
    struct role *a = start_timed(timed_newcomer, 'A', patience_for(-E_TIMEOUT));
    start(newcomer, 'B');
    monitor_leave(&m);
    expect(outcome(a) == 0 ? "AB" : "B");
    finish(&m);
}

/* The killed waiter may pass its signal on only after the monitor has become empty. */
CHECK(discipline_mesa_signal_is_passed_on_from_outside_in_every_schedule, "explore")
{
    make_monitor(SIGNAL_AND_CONTINUE);
    struct role *a = start(waiter, 'A');
    start(waiter, 'B');
    monitor_enter(&m);
    cond_signal(&m.cv[0]);
    thread_kill(a->id);
    monitor_leave(&m);
    assert(outcome(a) == -E_KILLED);
    expect("B");
    assert(sem_value(&m.mutex) == 1);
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

static int arrivals; /* guarded by m */

static int counted_waiter(void *role)
{
    monitor_enter(&m);
    arrivals++;
    return bow_out(role, cond_wait(&m.cv[0]));
}

/* Whoever gets in after a thread has begun to wait must find that thread in the queue. */
CHECK(monitor_leaving_and_waiting_are_one_step_in_every_schedule, "explore")
{
    make_monitor(SIGNAL_URGENT);
    launch(counted_waiter, (struct role){.name = 'A'});
    monitor_enter(&m);
    bool has_begun = arrivals > 0;
    assert(cond_has_waiters(&m.cv[0]) == has_begun);
    signal_and_go('S', 0);
    expect(has_begun ? "AS" : "S");
    if (!has_begun)
        signal_once(0);
    finish(&m);
}

CHECK(monitor_time_out_loses_no_signal_in_any_schedule_of_a_user_program, "explore user")
{
    give_up_against_a_signal(SIGNAL_URGENT, -E_TIMEOUT);
}
