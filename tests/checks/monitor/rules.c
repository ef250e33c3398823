/* Rules that hold under every discipline. Each scenario is checked for Hoare's, and for the rest.
 */
#include "cast.h"

static int ranked_waiter(void *argument)
{
    const struct role *role = argument;

    monitor_enter(&m);
    return bow_out(role, cond_wait_ranked(&m.cv[0], role->condition, FOREVER));
}

static void lowest_rank_first(enum discipline discipline)
{
    static const int ranks[] = {5, 9, 5, INT32_MIN, INT32_MAX, 7, INT32_MIN, -1};

    make_monitor(discipline);
    for (size_t i = 0; i < ARRAY_SIZE(ranks); i++)
        start_on(ranked_waiter, (char)('A' + i), ranks[i]);
    start(waiter, 'Z'); /* rank 0 */
    for (size_t i = 0; i <= ARRAY_SIZE(ranks); i++)
        signal_once(0);
    expect("DGHZACFBE");
    finish(&m);
}

CHECK(monitor_ranked_wait_signals_the_lowest_first, "points=2")
{
    lowest_rank_first(SIGNAL_URGENT);
}

CHECK(discipline_ranked_wait_signals_the_lowest_first, "")
{
    under_the_others(lowest_rank_first);
}

static int anyone_waits(int condition)
{
    monitor_enter(&m);
    int answer = cond_has_waiters(&m.cv[condition]);
    monitor_leave(&m);
    return answer;
}

CHECK(monitor_tells_whether_anyone_waits, "")
{
    make_monitor(SIGNAL_URGENT);
    assert(anyone_waits(0) == 0);
    start(waiter, 'A');
    assert(anyone_waits(0) == 1 && anyone_waits(1) == 0);
    signal_once(0);
    assert(anyone_waits(0) == 0);
    finish(&m);
}

static void misuse_is_refused(enum discipline discipline)
{
    make_monitor(discipline);
    sync_forgive(&m);
    start(waiter, 'A');
    assert(monitor_leave(&m) == -E_NOT_OWNER);
    assert(cond_wait(&m.cv[0]) == -E_NOT_OWNER);
    assert(cond_wait_timed(&m.cv[0], NO_WAIT) == -E_NOT_OWNER);
    assert(cond_signal(&m.cv[0]) == -E_NOT_OWNER);
    assert(cond_has_waiters(&m.cv[0]) == -E_NOT_OWNER);
    assert(up(&m.mutex) == -E_NOT_OWNER && up(&m.next) == -E_NOT_OWNER);
    assert(monitor_enter(&m) == 0);
    assert(monitor_enter(&m) == -E_DEADLOCK);
    assert(monitor_enter_timed(&m, NO_WAIT) == -E_DEADLOCK);
    if (discipline != SIGNAL_AND_CONTINUE)
        assert(cond_broadcast(&m.cv[0]) == -E_INVAL);
    assert(monitor_leave(&m) == 0);
    expect("");
    signal_once(0);
    expect("A");
    finish(&m);
}

CHECK(monitor_misuse_is_an_error_and_changes_nothing, "points=2")
{
    misuse_is_refused(SIGNAL_URGENT);
}

CHECK(discipline_misuse_is_an_error_and_changes_nothing, "")
{
    under_the_others(misuse_is_refused);
}

static int intruder(void *unused)
{
    (void)unused;
    return monitor_leave(&m);
}

CHECK(monitor_cannot_be_left_on_behalf_of_another, "")
{
    make_monitor(SIGNAL_URGENT);
    sync_forgive(&m);
    monitor_enter(&m);
    assert(outcome(start(intruder, 'I')) == -E_NOT_OWNER);
    assert(monitor_leave(&m) == 0);
    finish(&m);
}

CHECK(monitor_cannot_be_destroyed_while_in_use, "")
{
    make_monitor(SIGNAL_URGENT);
    sync_forgive(&m);
    assert(sync_destroy(&m.mutex) == -E_INVAL && sync_destroy(&m.cv[0]) == -E_INVAL);
    monitor_enter(&m);
    assert(sync_destroy(&m) == -E_BUSY);
    monitor_leave(&m);
    start_on(waiter, 'A', CONDITIONS - 1);
    assert(sync_destroy(&m) == -E_BUSY);
    signal_once(CONDITIONS - 1);
    finish(&m);
}

/* Waits, and then ends inside the monitor when it is unparked. */
static int dies_inside(void *role)
{
    assert(enter_and_wait(role) == 0);
    return thread_park(FOREVER);
}

static void holder_dies(enum discipline discipline)
{
    bool signaller_waits = discipline != SIGNAL_AND_RETURN && discipline != SIGNAL_AND_CONTINUE;

    make_monitor(discipline);
    struct role *holder = start(dies_inside, 'H');
    struct role *a = start_on(waiter, 'A', CONDITIONS - 1);
    struct role *b = start(waiter, 'B');
    struct role *s = start(signaller, 'S');
    struct role *e = start(newcomer, 'E');
    thread_unpark(holder->id);
    assert(outcome(a) == -E_OWNER_DEAD && outcome(b) == -E_OWNER_DEAD);
    assert(outcome(e) == -E_OWNER_DEAD);
    assert(outcome(s) == (signaller_waits ? -E_OWNER_DEAD : 0));
    assert(monitor_enter(&m) == -E_OWNER_DEAD);
    finish(&m);
}

CHECK(monitor_death_of_the_holder_is_an_error_for_all, "points=2")
{
    holder_dies(SIGNAL_URGENT);
}

CHECK(discipline_death_of_the_holder_is_an_error_for_all, "")
{
    under_the_others(holder_dies);
}

static int dies_in_two(void *other)
{
    return monitor_enter(&m) + monitor_enter(other);
}

CHECK(monitor_every_one_that_a_dead_thread_held_is_broken, "")
{
    monitor_t other;

    make_monitor(SIGNAL_URGENT);
    monitor_init(&other, 0);
    thread_join(thread_create(dies_in_two, &other), NULL);
    assert(monitor_enter(&m) == -E_OWNER_DEAD && monitor_enter(&other) == -E_OWNER_DEAD);
    finish(&other);
    finish(&m);
}
