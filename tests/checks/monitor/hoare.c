/* What any textbook Hoare monitor must do. Nothing here needs a time-out or a kill, or assumes an
 * order between two signallers, either of which might be preempted on its way to `next`. */
#include "cast.h"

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
