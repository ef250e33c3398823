/* Java's monitor. */
#include <java_monitor.h>

#include "../sem/stage.h"

static java_monitor_t m;

static int visitor(void *argument)
{
    const struct role *role = argument;
    int result = java_enter_timed(&m, role->timeout);

    if (result != 0)
        return result;
    note(role->name);
    return java_leave(&m);
}

static bool is_inside(void)
{
    return monitor_is_mine(&m.monitor) == 1;
}

CHECK(java_is_held_until_the_last_leave, "points=2")
{
    assert(java_init(&m) == 0);
    assert(java_enter(&m) == 0 && java_enter(&m) == 0 && java_enter_timed(&m, NO_WAIT) == 0);
    assert(outcome(start_timed(visitor, 'T', NO_WAIT)) == -E_TIMEOUT);
    start(visitor, 'E');
    assert(java_leave(&m) == 0 && java_leave(&m) == 0);
    expect("");
    assert(java_leave(&m) == 0);
    expect("E");
    finish(&m);
}

/* A waits two levels deep, B three, and so on. Each must get back just as many. */
static int deep_waiter(void *argument)
{
    const struct role *role = argument;
    int levels = role->name - 'A' + 2;

    for (int i = 0; i < levels; i++)
        java_enter(&m);
    int result = java_wait_timed(&m, role->timeout);
    if (result != -E_KILLED) {
        note(role->name);
        for (int i = 0; i < levels; i++)
            assert(is_inside() && java_leave(&m) == 0);
    }
    assert(!is_inside());
    return result;
}

static void notify(int (*how)(java_monitor_t *))
{
    java_synchronized (&m) {
        assert(how(&m) == 0);
        note('n'); /* the notifier goes on */
    }
}

CHECK(java_wait_gives_up_every_level_and_gets_them_back, "points=2")
{
    java_init(&m);
    start(deep_waiter, 'B');
    start(visitor, 'E');
    expect("E");
    notify(java_notify);
    expect("nB");
    finish(&m);
}

CHECK(java_notify_wakes_one_and_notify_all_the_rest, "")
{
    java_init(&m);
    notify(java_notify);
    for (int name = 'A'; name <= 'C'; name++)
        start(deep_waiter, name);
    expect("n");
    notify(java_notify);
    expect("nA");
    notify(java_notify_all);
    expect("nBC");
    finish(&m);
}

static void give_up(int reason)
{
    java_init(&m);
    struct role *a = start_timed(deep_waiter, 'A', patience_for(reason));
    start(visitor, 'E');
    make_give_up(a, reason);
    assert(outcome(a) == reason);
    finish(&m);
}

CHECK(java_wait_that_gives_up_gets_its_levels_back, "")
{
    for_each_reason(give_up);
}

static bool return_from_two_blocks(void)
{
    java_synchronized (&m) {
        java_synchronized (&m) {
            return is_inside();
        }
    }
    return false;
}

CHECK(java_block_leaves_on_every_way_out, "points=2")
{
    java_init(&m);
    assert(return_from_two_blocks() && !is_inside());
    java_synchronized (&m) {
        assert(return_from_two_blocks() && is_inside());
        note('1');
    }
    assert(!is_inside());
    java_synchronized (&m) {
        note('2');
        break;
    }
    assert(!is_inside());
    java_synchronized (&m) {
        note('3');
        continue;
    }
    assert(!is_inside());
    java_synchronized (&m) {
        goto out;
    }
    note('!');
out:
    assert(!is_inside());
    expect("123");
    finish(&m);
}

static int wait_in_a_block(void *unused)
{
    (void)unused;
    java_synchronized (&m) {
        return java_wait(&m);
    }
    return 1;
}

static int die_inside(void *unused)
{
    (void)unused;
    return java_enter(&m);
}

CHECK(java_block_is_skipped_once_the_holder_has_died, "")
{
    java_init(&m);
    struct role *a = start(wait_in_a_block, 'A');
    start(die_inside, 'H');
    assert(outcome(a) == -E_OWNER_DEAD);
    java_synchronized (&m) {
        note('!');
    } else {
        note('e');
    }
    expect("e");
    finish(&m);
}

static int meddler(void *unused)
{
    (void)unused;
    assert(java_wait(&m) == -E_NOT_OWNER && java_leave(&m) == -E_NOT_OWNER);
    assert(java_notify(&m) == -E_NOT_OWNER && java_notify_all(&m) == -E_NOT_OWNER);
    return 0;
}

CHECK(java_misuse_is_an_error_and_costs_the_holder_no_level, "")
{
    java_init(&m);
    sync_forgive(&m);
    java_enter(&m);
    java_enter(&m);
    start(meddler, 'M');
    assert(java_leave(&m) == 0 && is_inside());
    assert(java_leave(&m) == 0);
    assert(java_leave(&m) == -E_NOT_OWNER);
    finish(&m);
}

static void give_up_against_a_notify(int reason)
{
    java_init(&m);
    struct role *a = start_timed(deep_waiter, 'A', patience_for(reason));
    launch(visitor, (struct role){.name = 'E', .timeout = FOREVER});
    disturb(a, reason);
    notify(java_notify);
    int result = outcome(a);
    assert(result == 0 || result == reason);
    finish(&m);
}

CHECK(java_time_out_keeps_the_levels_right_in_every_schedule, "explore")
{
    give_up_against_a_notify(-E_TIMEOUT);
}

CHECK(java_kill_keeps_the_levels_right_in_every_schedule, "explore")
{
    give_up_against_a_notify(-E_KILLED);
}
