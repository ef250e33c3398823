/* The semaphore in interrupt handlers, and the misuse that makes the kernel panic. */
#include <monitor.h>
#include <sem_internal.h>
#include <spinlock.h>
#include <trap.h>

#include "../sem/takers.h"

static void call_up(void *unused)
{
    (void)unused;
    assert(up(&sem) == 0);
}

static void call_try_down(void *taken)
{
    *(bool *)taken = try_down(&sem);
}

static void call_down(void *unused)
{
    (void)unused;
    down(&sem);
}

CHECK(sem_up_is_allowed_in_an_interrupt_handler, "points=2")
{
    sem_init(&sem, 0);
    thread_set_priority(start(taker, 'A')->id, PRIORITY_MAX); /* it will preempt, but not yet */
    interrupt_run(call_up, NULL);
    expect("A");
    interrupt_run(call_up, NULL);
    CHECK_THAT(sem_value(&sem) == 1,
               "an up with nobody waiting must keep its permit, in a handler too");
    finish(&sem);
}

CHECK(sem_try_is_allowed_in_an_interrupt_handler, "")
{
    bool first = false, second = true;

    sem_init(&sem, 1);
    interrupt_run(call_try_down, &first);
    interrupt_run(call_try_down, &second);
    assert(first && !second);
    finish(&sem);
}

CHECK(sem_blocking_in_an_interrupt_handler_panics, "cpus=1 fails=misuse says=interrupt_handler")
{
    sem_init(&sem, 0);
    interrupt_run(call_down, NULL);
}

CHECK(sem_blocking_with_a_spinlock_held_panics, "cpus=1 fails=misuse says=holding_a_spinlock")
{
    static spinlock_t lock;

    sem_init(&sem, 0);
    spin_lock(&lock);
    down(&sem);
}

CHECK(sem_overflow_panic_names_rule_object_and_caller,
      "cpus=1 fails=misuse says=greedy_raised_past_tokens")
{
    sem_init(&sem, SEM_VALUE_MAX);
    sync_set_name(&sem, "tokens");
    thread_set_name(thread_self(), "greedy");
    up(&sem);
}

CHECK(sem_negative_value_panics, "cpus=1 fails=misuse says=negative")
{
    sem_init(&sem, -1);
}

CHECK(sem_destroyed_in_use_panics, "cpus=1 fails=misuse says=destroyed_in_use")
{
    sem_init(&sem, 0);
    start(taker, 'A');
    sync_destroy(&sem);
}

static int down_in_two_halves(void *argument)
{
    const struct role *role = argument;

    spin_lock(&sem.lock);
    int result = down_locked(&sem, role->timeout);
    note(role->name);
    return result;
}

CHECK(sem_down_can_begin_with_the_lock_held, "")
{
    sem_init(&sem, 1);
    start(down_in_two_halves, 'A');
    start(down_in_two_halves, 'B');
    expect("A");
    up(&sem);
    expect("B");
    CHECK_THAT(sem_value(&sem) == 0, "down_locked must take the permit, just as down does");
    finish(&sem);
}

static semaphore_t other;

static int lets_the_other_go_and_waits(void *argument)
{
    spin_lock(&sem.lock);
    up(&other);
    return down_locked(&sem, ((const struct role *)argument)->timeout);
}

static int follows(void *argument)
{
    down(&other);
    return taker(argument);
}

CHECK(sem_down_with_the_lock_held_keeps_its_place, "explore cpus=2")
{
    sem_init(&sem, 0);
    sem_init(&other, 0);
    start(follows, 'B');
    start(lets_the_other_go_and_waits, 'A');
    up(&sem);
    CHECK_THAT(*take_notes() == '\0', "down_locked must not release the lock before it has joined "
                                      "the queue, or a later thread can get ahead");
    up(&sem);
    finish(&sem);
}

CHECK(sem_passes_the_rank_of_a_wait_on, "")
{
    sem_init(&sem, 0);
    start(down_in_two_halves, 'A');
    start_timed(taker, 'B', (timeout_t){.deadline = TIME_NEVER, .rank = -1});
    up(&sem);
    CHECK_THAT(*take_notes() == 'B',
               "wait_block must get the whole time-out, with its rank: the lowest goes first");
    up(&sem);
    finish(&sem);
}

static monitor_t monitor;

static int take_the_entry(void *argument)
{
    const struct role *role = argument;

    spin_lock(&monitor.mutex.lock);
    bool has_permit = down_locked(&monitor.mutex, role->timeout) == 0;
    CHECK_THAT(
        monitor_is_mine(&monitor) == has_permit,
        "down_locked must call permit_taken if it returns 0, and not otherwise: that is how a "
        "monitor knows who is inside");
    return has_permit ? up(&monitor.mutex) : 0;
}

/* A takes a permit that is there, B gives up, and C has to wait for one. */
CHECK(sem_down_says_when_it_has_a_permit, "")
{
    monitor_init(&monitor, 0);
    start(take_the_entry, 'A');
    down(&monitor.mutex);
    CHECK_THAT(monitor_is_mine(&monitor), "a down that returns 0 must have called permit_taken");
    start_timed(take_the_entry, 'B', NO_WAIT);
    start(take_the_entry, 'C');
    up(&monitor.mutex);
    finish(&monitor);
}

CHECK(sem_destroyed_twice_is_refused, "cpus=1")
{
    sem_init(&sem, 0);
    sync_forgive(&sem);
    assert(sync_destroy(&sem) == 0);
    assert(sync_destroy(&sem) == -E_INVAL);
}

CHECK(sleeping_with_a_spinlock_held_panics, "cpus=1 fails=misuse says=block_holding_a_spinlock")
{
    static spinlock_t lock;

    spin_lock(&lock);
    thread_sleep(timeout_in(SECOND));
}

CHECK(kernel_spinlock_taken_twice_panics_at_once, "cpus=1 fails=misuse says=took_spinlock_twice")
{
    static spinlock_t lock;

    spin_lock(&lock);
    spin_lock(&lock);
}
