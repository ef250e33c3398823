/* The semaphore. */
#include "takers.h"

static int plain_taker(void *argument)
{
    int result = down(&sem);

    note(((struct role *)argument)->name);
    return result;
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
    CHECK_THAT(up(&sem) == 0, "a semaphore must be able to hold SEM_VALUE_MAX permits");
    CHECK_THAT(up(&sem) == -E_OVERFLOW && sem_value(&sem) == SEM_VALUE_MAX,
               "an up at SEM_VALUE_MAX must return -E_OVERFLOW, and leave the value as it is");
    CHECK_THAT(down(&sem) == 0, "a semaphore must still work after it has refused an up");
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
