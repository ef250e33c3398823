/* The semaphore. */
#include "takers.h"

static int plain_taker(void *argument)
{
    int result = down(&sem);

    note(((struct role *)argument)->name);
    return result;
}

CHECK(sem_counts_its_permits, "")
{
    assert(sem_init(JUNK(&sem), 2) == 0);
    assert(down(&sem) == 0 && sem_value(&sem) == 1);
    assert(try_down(&sem) && sem_value(&sem) == 0);
    assert(!try_down(&sem) && sem_value(&sem) == 0);
    for (int i = 1; i <= 3; i++)
        assert(up(&sem) == 0 && sem_value(&sem) == i);
    finish(&sem);
}

CHECK(sem_down_blocks_until_an_up, "")
{
    sem_init(&sem, 1);
    start(plain_taker, 'A');
    start(plain_taker, 'B');
    expect("A");
    assert(sem_waiters(&sem) == 1 && sem_value(&sem) == 0);
    assert(up(&sem) == 0);
    expect("B");
    assert(sem_waiters(&sem) == 0 && sem_value(&sem) == 0);
    finish(&sem);
}

CHECK(sem_each_up_wakes_one_waiter_in_arrival_order, "points=2")
{
    sem_init(&sem, 0);
    for (int name = 'A'; name <= 'E'; name++) /* a higher priority does not jump the queue */
        thread_set_priority(start(plain_taker, name)->id, PRIORITY_DEFAULT + name - 'A');
    for (int name = 'A'; name <= 'E'; name++) {
        up(&sem);
        expect((char[]){name, '\0'});
    }
    finish(&sem);
}

CHECK(sem_up_hands_the_permit_straight_to_the_waiter, "points=2")
{
    sem_init(&sem, 0);
    thread_set_priority(start(plain_taker, 'A')->id, PRIORITY_MIN);
    up(&sem);
    assert(sem_value(&sem) == 0);
    assert(!try_down(&sem));
    expect("A");
    finish(&sem);
}

enum { WORKERS = 4, ROUNDS = 100 };

static int total;

static int add_under_the_semaphore(void *unused)
{
    (void)unused;
    for (int i = 0; i < ROUNDS; i++) {
        assert(down(&sem) == 0);
        int seen = total;
        thread_yield();
        total = seen + 1;
        assert(up(&sem) == 0);
    }
    return 0;
}

CHECK(sem_with_one_permit_excludes, "")
{
    sem_init(&sem, 1);
    for (int i = 0; i < WORKERS; i++)
        launch(add_under_the_semaphore, (struct role){.name = 'W'});
    finish(&sem);
    assert(total == WORKERS * ROUNDS);
}

CHECK(sem_zero_duration_is_a_try, "")
{
    sem_init(&sem, 2);
    assert(down_timed(&sem, timeout_in(0)) == 0);
    assert(down_timed(&sem, timeout_at(1)) == 0); /* long past, but there is no need to wait */
    assert(down_timed(&sem, timeout_in(0)) == -E_TIMEOUT);
    assert(down_timed(&sem, timeout_in(-SECOND)) == -E_TIMEOUT);
    assert(down_timed(&sem, timeout_at(1)) == -E_TIMEOUT);
    assert(sem_value(&sem) == 0);
    finish(&sem);
}

CHECK(sem_time_out_comes_at_the_deadline, "")
{
    sem_init(&sem, 0);
    nanos_t begun = time_now();
    assert(down_timed(&sem, timeout_in(SECOND)) == -E_TIMEOUT);
    assert(time_now() >= begun + SECOND && time_now() < begun + 2 * SECOND);
    assert(down_timed(&sem, timeout_at(begun + 5 * SECOND)) == -E_TIMEOUT); /* past 2^32 ns */
    assert(time_now() >= begun + 5 * SECOND && time_now() < begun + 6 * SECOND);
    finish(&sem);
}

CHECK(sem_huge_duration_does_not_wrap_into_the_past, "")
{
    sem_init(&sem, 0);
    start_timed(taker, 'A', timeout_in(INT64_MAX - 1));
    thread_sleep(timeout_in(SECOND));
    up(&sem);
    expect("A");
    finish(&sem);
}

static int take_twice(void *argument)
{
    int result = taker(argument);

    return result != 0 ? result : plain_taker(argument);
}

CHECK(sem_deadline_of_a_finished_wait_never_fires, "")
{
    sem_init(&sem, 0);
    start_timed(take_twice, 'A', timeout_in(SECOND));
    up(&sem);
    thread_sleep(timeout_in(2 * SECOND));
    expect("A");
    up(&sem);
    expect("A");
    finish(&sem);
}

static void give_up_in_mid_queue(int reason)
{
    sem_init(&sem, 0);
    start(taker, 'A');
    struct role *b = start_timed(taker, 'B', patience_for(reason));
    start(taker, 'C');
    make_give_up(b, reason);
    assert(outcome(b) == reason && sem_waiters(&sem) == 2);
    up(&sem);
    expect("A");
    up(&sem);
    expect("C");
    up(&sem);
    assert(sem_value(&sem) == 1);
    finish(&sem);
}

CHECK(sem_waiter_that_gives_up_takes_nothing, "points=2")
{
    for_each_reason(give_up_in_mid_queue);
}

static void disturb_after_the_up(int reason)
{
    sem_init(&sem, 0);
    struct role *a = start_timed(taker, 'A', patience_for(reason));
    thread_set_priority(a->id, PRIORITY_MIN);
    up(&sem);
    make_give_up(a, reason);
    expect("A");
    assert(sem_value(&sem) == 0);
    finish(&sem);
}

CHECK(sem_permit_once_handed_over_is_not_taken_back, "")
{
    for_each_reason(disturb_after_the_up);
}

CHECK(sem_up_on_the_tick_of_a_time_out_is_not_lost_or_doubled, "")
{
    for (nanos_t early = 0; early < 8 * MICROSECOND; early += MICROSECOND / 2) {
        sem_init(&sem, 0);
        struct role *a = start_timed(taker, 'A', timeout_in(100 * MILLISECOND));
        start(taker, 'B');
        thread_sleep(timeout_at(a->timeout.deadline - early));
        up(&sem);
        one_permit_for_two(a, -E_TIMEOUT);
    }
}

CHECK(sem_interruption_just_before_the_wait_is_not_missed, "")
{
    sem_init(&sem, 0);
    thread_interrupt(thread_self());
    assert(down_timed(&sem, timeout_interruptible(FOREVER)) == -E_INTR);
    assert(thread_is_interrupted(thread_self()) == 0);
    finish(&sem);
}

static int doomed_taker(void *argument)
{
    thread_kill(thread_self());
    return taker(argument);
}

CHECK(sem_kill_just_before_the_wait_is_not_missed, "")
{
    sem_init(&sem, 0);
    assert(outcome(start(doomed_taker, 'A')) == -E_KILLED);
    finish(&sem);
}

CHECK(sem_plain_down_ignores_an_interruption, "")
{
    sem_init(&sem, 0);
    struct role *a = start(plain_taker, 'A');
    thread_interrupt(a->id);
    expect("");
    assert(thread_is_interrupted(a->id) == 1);
    up(&sem);
    expect("A");
    finish(&sem);
}

CHECK(sem_refuses_to_overflow, "")
{
    sem_init(&sem, SEM_VALUE_MAX - 1);
    sync_forgive(&sem);
    assert(up(&sem) == 0);
    assert(up(&sem) == -E_OVERFLOW && sem_value(&sem) == SEM_VALUE_MAX);
    assert(down(&sem) == 0);
    finish(&sem);
}

CHECK(sem_cannot_be_destroyed_while_a_thread_waits, "")
{
    sem_init(&sem, 0);
    sync_forgive(&sem);
    start(taker, 'A');
    assert(sync_destroy(&sem) == -E_BUSY);
    up(&sem);
    finish(&sem);
}

CHECK(sem_name_appears_in_a_deadlock_report, "cpus=1 fails=deadlock says=turnstile")
{
    sem_init(&sem, 0);
    sync_set_name(&sem, "turnstile");
    down(&sem);
}
