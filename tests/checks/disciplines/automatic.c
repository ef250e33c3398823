/* The automatic monitor. */
#include <automatic.h>

#include "../sem/stage.h"

static auto_monitor_t m;
static int level, looks; /* guarded by m, like `limit` */
static nanos_t limit;

static bool reached(int wanted)
{
    looks++;
    return level >= wanted;
}

static void set(int new_level, nanos_t new_limit)
{
    assert(auto_enter(&m) == 0);
    level = new_level;
    limit = new_limit;
    assert(auto_leave(&m) == 0);
}

static int bow_out(const struct role *role, int result)
{
    if (result != -E_KILLED) {
        note(role->name);
        assert(auto_leave(&m) == 0);
    }
    return result;
}

/* A waits for level 1, B for level 2, and so on. */
static int climber(void *argument)
{
    const struct role *role = argument;

    auto_enter(&m);
    int result = auto_wait_timed(&m, reached(role->name - 'A' + 1), role->timeout);
    assert(result != 0 || level > role->name - 'A');
    assert(result != -E_TIMEOUT || level <= role->name - 'A');
    return bow_out(role, result);
}

CHECK(automatic_guards_are_rechecked_when_a_thread_leaves, "points=2")
{
    assert(auto_init(&m) == 0);
    start(climber, 'C');
    start(climber, 'B');
    start(climber, 'A');
    set(0, 0);
    expect("");
    set(2, 0);
    expect("BA"); /* in order of arrival */
    set(3, 0);
    expect("C");
    finish(&m);
}

CHECK(automatic_wait_keeps_the_monitor_if_it_need_not_or_may_not_sleep, "")
{
    auto_init(&m);
    set(1, 0);
    auto_enter(&m);
    start(climber, 'A');
    assert(auto_wait(&m, true) == 0 && auto_wait_for(&m, true, 0) == 0);
    assert(auto_wait_for(&m, false, 0) == -E_TIMEOUT);
    assert(auto_wait_timed(&m, false, NO_WAIT) == -E_TIMEOUT);
    expect("");
    auto_leave(&m);
    finish(&m);
}

/* Takes every other step, and never leaves the monitor in between. */
static int stepper(void *argument)
{
    const struct role *role = argument;

    auto_enter(&m);
    for (int step = role->name - 'A'; step < 4; step += 2) {
        assert(auto_wait(&m, level == step) == 0);
        level++;
    }
    return auto_leave(&m);
}

static void alternate(void)
{
    auto_init(&m);
    launch(stepper, (struct role){.name = 'B'});
    launch(stepper, (struct role){.name = 'A'});
    finish(&m);
    assert(level == 4);
}

CHECK(automatic_guards_are_rechecked_when_a_thread_changes_state_and_waits, "points=2")
{
    alternate();
}

CHECK(automatic_loses_no_wake_up_in_any_schedule, "explore")
{
    alternate();
}

CHECK(automatic_idle_waiters_do_not_wake_each_other, "points=2")
{
    auto_init(&m);
    for (int name = 'A'; name <= 'D'; name++)
        start(climber, name);
    looks = 0;
    set(0, 0);
    thread_sleep(timeout_in(SECOND));
    assert(looks == 4);
    set(4, 0);
    finish(&m);
}

static void give_up(int reason)
{
    auto_init(&m);
    set(0, 0);
    struct role *a = start_timed(climber, 'A', patience_for(reason));
    start(climber, 'B');
    make_give_up(a, reason);
    assert(outcome(a) == reason);
    set(2, 0);
    expect(reason == -E_KILLED ? "B" : "AB");
    finish(&m);
}

CHECK(automatic_wait_can_be_timed_interrupted_and_killed, "")
{
    for_each_reason(give_up);
}

CHECK(automatic_guard_that_holds_at_the_time_out_wins, "")
{
    auto_init(&m);
    struct role *a = start_timed(climber, 'A', patience_for(-E_TIMEOUT));
    auto_enter(&m);
    make_give_up(a, -E_TIMEOUT);
    level = 1;
    auto_leave(&m);
    assert(outcome(a) == 0);
    finish(&m);
}

static int wait_until_limit(void *role)
{
    auto_enter(&m);
    return bow_out(role, auto_wait_until(&m, level > 0, limit));
}

static int wait_for_limit(void *role)
{
    auto_enter(&m);
    return bow_out(role, auto_wait_for(&m, level > 0, limit));
}

static int sleep_until_limit(void *role)
{
    auto_enter(&m);
    return bow_out(role, auto_sleep_until(&m, limit));
}

static int sleep_for_limit(void *role)
{
    auto_enter(&m);
    return bow_out(role, auto_sleep_for(&m, limit));
}

/* After 2 s the limit is changed from `first` to 4 s, and that is when the wait must end. */
static void move_limit(int (*body)(void *), bool is_deadline, nanos_t first, int result)
{
    nanos_t begun = time_now(), base = is_deadline ? begun : 0;

    auto_init(&m);
    set(0, base + first);
    struct role *a = start(body, 'A');
    thread_sleep(timeout_at(begun + 2 * SECOND));
    set(0, base + 4 * SECOND);
    assert(outcome(a) == result);
    assert(time_now() >= begun + 4 * SECOND && time_now() < begun + 5 * SECOND);
    finish(&m);
}

CHECK(automatic_deadline_is_evaluated_afresh, "points=2")
{
    move_limit(wait_until_limit, true, 3 * SECOND, -E_TIMEOUT);
    move_limit(wait_until_limit, true, 9 * SECOND, -E_TIMEOUT);
}

CHECK(automatic_duration_counts_from_the_start_of_the_wait, "")
{
    move_limit(wait_for_limit, false, 3 * SECOND, -E_TIMEOUT);
    move_limit(wait_for_limit, false, INT64_MAX, -E_TIMEOUT);
}

CHECK(automatic_plain_wait_lets_others_in_until_its_time, "")
{
    move_limit(sleep_until_limit, true, 9 * SECOND, 0);
    move_limit(sleep_for_limit, false, 4 * SECOND, 0);
}

CHECK(automatic_deadline_put_off_at_the_last_moment_still_counts, "")
{
    nanos_t first = time_after(SECOND);

    auto_init(&m);
    set(0, first);
    start(wait_until_limit, 'A');
    auto_enter(&m);
    thread_sleep(timeout_at(first + MILLISECOND));
    limit = TIME_NEVER;
    auto_leave(&m);
    expect("");
    set(1, 0);
    finish(&m);
}

CHECK(automatic_timed_wait_tells_the_truth_in_every_schedule, "explore")
{
    auto_init(&m);
    struct role *a = launch(climber, (struct role){.name = 'A', .timeout = timeout_in(SECOND)});
    launch(climber, (struct role){.name = 'B', .timeout = FOREVER});
    set(2, 0);
    int result = outcome(a);
    assert(result == 0 || result == -E_TIMEOUT);
    finish(&m);
}

CHECK(automatic_guarded_loop_runs_one_arm_at_a_time_until_none_holds, "")
{
    int a = 21, b = 15;

    guarded_loop {
        guarded_arm (a > b) {
            a -= b;
            note('a');
        }
        guarded_arm (b > a) {
            b -= a;
            note('b');
        }
        guarded_arm (a != b) /* never the first that holds */
            note('!');
    }
    expect("abba");
    assert(a == 3 && b == 3);
}

static int try_to_enter(void *unused)
{
    (void)unused;
    return auto_enter_timed(&m, NO_WAIT);
}

CHECK(automatic_misuse_is_an_error, "")
{
    auto_init(&m);
    sync_forgive(&m);
    assert(auto_wait(&m, true) == -E_NOT_OWNER && auto_sleep_for(&m, SECOND) == -E_NOT_OWNER);
    assert(auto_leave(&m) == -E_NOT_OWNER);
    assert(auto_enter(&m) == 0);
    assert(auto_enter(&m) == -E_DEADLOCK);
    assert(outcome(start(try_to_enter, 'T')) == -E_TIMEOUT);
    auto_leave(&m);
    finish(&m);
}
