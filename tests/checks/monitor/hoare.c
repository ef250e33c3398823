/* What any textbook Hoare monitor must do. Nothing here needs a time-out or a kill, or assumes an
 * order between two signallers, either of which might be preempted on its way to `next`. */
#include "cast.h"

CHECK(hoare_admits_one_thread_at_a_time_in_arrival_order, "points=2")
{
    assert(monitor_init(&m, 0) == 0);
    assert(monitor_enter(&m) == 0);
    start(newcomer, 'A');
    start(newcomer, 'B');
    start(newcomer, 'C');
    expect("");
    assert(monitor_leave(&m) == 0);
    expect("ABC");
    assert(sem_value(&m.mutex) == 1 && sem_value(&m.next) == 0);
    finish(&m);
}

CHECK(hoare_wait_blocks_and_frees_the_monitor, "points=2")
{
    make_monitor(SIGNAL_URGENT);
    start(waiter, 'A');
    start(newcomer, 'E');
    expect("E");
    signal_once(0);
    expect("A");
    finish(&m);
}

CHECK(hoare_signal_with_no_waiter_is_forgotten, "points=2")
{
    make_monitor(SIGNAL_URGENT);
    for (int round = 0; round < 2; round++) { /* the second time, a waiter has come and gone */
        signal_once(0);
        start(waiter, 'A');
        expect("");
        signal_once(0);
        expect("A");
    }
    finish(&m);
}

CHECK(hoare_signal_with_no_waiter_keeps_the_monitor, "")
{
    make_monitor(SIGNAL_URGENT);
    monitor_enter(&m);
    start(newcomer, 'E');
    assert(signal_and_go('S', 0) == 0);
    expect("SE");
    finish(&m);
}

CHECK(hoare_signal_wakes_only_the_oldest_waiter_of_its_condition, "points=2")
{
    make_monitor(SIGNAL_URGENT);
    start_on(waiter, 'X', 0);
    for (int name = 'A'; name <= 'C'; name++)
        start_on(waiter, name, 1);
    for (int name = 'A'; name <= 'C'; name++) {
        signal_once(1);
        expect((char[]){name, '\0'});
    }
    signal_once(0);
    expect("X");
    finish(&m);
}

CHECK(hoare_waiter_then_signaller_then_newcomer, "points=3")
{
    assert(monitor_init(&m, 1) == 0); /* the default discipline */
    start(waiter, 'A');
    monitor_enter(&m);
    start(newcomer, 'E');
    assert(signal_and_go('S', 0) == 0);
    expect("ASE");
    finish(&m);
}

static int wait_twice(void *argument)
{
    assert(enter_and_wait(argument) == 0);
    note('1');
    return bow_out(argument, cond_wait(&m.cv[1]));
}

CHECK(hoare_wait_too_lets_the_signaller_in_first, "points=2")
{
    make_monitor(SIGNAL_URGENT);
    start(wait_twice, 'A');
    monitor_enter(&m);
    start(newcomer, 'E');
    assert(signal_and_go('S', 0) == 0);
    expect("1SE");
    signal_once(1);
    expect("A");
    finish(&m);
}

static void nested_signals(void)
{
    make_monitor(SIGNAL_URGENT);
    perform_probe();
    const char *order = take_notes();
    assert(strcmp(order, "BSAE") == 0 || strcmp(order, "BASE") == 0);
    finish(&m);
}

CHECK(hoare_nested_signallers_all_go_before_a_newcomer, "points=2")
{
    nested_signals();
}

CHECK(hoare_counts_follow_the_waiters_and_signallers, "")
{
    make_monitor(SIGNAL_URGENT);
    struct role *a = start(lingerer, 'A');
    start(waiter, 'B');
    assert(m.cv[0].count == 2 && m.cv[1].count == 0 && m.next_count == 0);
    start(signaller, 'S');
    assert(m.cv[0].count == 1 && m.next_count == 1);
    thread_unpark(a->id);
    expect("AS");
    assert(m.next_count == 0);
    signal_once(0);
    assert(m.cv[0].count == 0 && m.next_count == 0 && m.cv[0].owner == &m);
    finish(&m);
}

/* LAB 2 begins */
/* ucore's programs have no monitor_enter or monitor_leave. */
static int leave_by_hand(const struct role *role)
{
    note(role->name);
    return up(m.next_count > 0 ? &m.next : &m.mutex);
}

static int waiter_by_hand(void *role)
{
    assert(down(&m.mutex) == 0 && cond_wait(&m.cv[0]) == 0);
    return leave_by_hand(role);
}

static int newcomer_by_hand(void *role)
{
    assert(down(&m.mutex) == 0);
    return leave_by_hand(role);
}

CHECK(hoare_can_be_entered_and_left_by_hand, "points=2")
{
    make_monitor(SIGNAL_URGENT);
    start(waiter_by_hand, 'A');
    start(waiter, 'B');
    assert(down(&m.mutex) == 0);
    start(newcomer_by_hand, 'E');
    start(newcomer, 'F');
    assert(cond_signal(&m.cv[0]) == 0 && cond_signal(&m.cv[0]) == 0);
    assert(leave_by_hand(&(struct role){.name = 'S'}) == 0);
    expect("ABSEF");
    finish(&m);
}
/* LAB 2 ends */

/* A one-slot buffer with `if`, which is right only if nobody can cut in after a signal. */
enum { NOT_FULL, NOT_EMPTY };

static bool full;
static int items_each;

static void change_slot(bool to)
{
    assert(monitor_enter(&m) == 0);
    if (full == to)
        assert(cond_wait(&m.cv[to ? NOT_FULL : NOT_EMPTY]) == 0);
    assert(full != to);
    full = to;
    assert(cond_signal(&m.cv[to ? NOT_EMPTY : NOT_FULL]) == 0);
    assert(monitor_leave(&m) == 0);
}

static int producer(void *unused)
{
    (void)unused;
    for (int i = 0; i < items_each; i++)
        change_slot(true);
    return 0;
}

static void run_buffer(int producers, int items)
{
    make_monitor(SIGNAL_URGENT);
    items_each = items;
    for (int i = 0; i < producers; i++)
        launch(producer, (struct role){.name = 'P'});
    for (int i = 0; i < producers * items; i++)
        change_slot(false);
    finish(&m);
}

CHECK(hoare_waiter_finds_the_state_as_the_signaller_left_it, "points=2")
{
    run_buffer(4, 50);
}

CHECK(hoare_buffer_with_if_is_right_in_every_schedule, "explore points=3")
{
    run_buffer(2, 1);
}

CHECK(hoare_newcomer_goes_last_in_every_schedule, "explore points=3")
{
    nested_signals();
}
