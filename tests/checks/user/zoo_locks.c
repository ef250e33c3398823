/* What only a user program can do to the locks, barriers, events, counters and cells. */
#include <atomic_counter.h>
#include <barrier.h>
#include <cas_cell.h>
#include <check.h>
#include <condition.h>
#include <event.h>
#include <rwlock.h>
#include <system_calls.h>
#include <thread.h>
#include <ulib.h>

static rwlock_t lock;
static barrier_t barrier;
static event_t event;
static atomic_counter_t counter;
static mutex_t mutex;

CHECK(rwlock_with_an_unknown_policy_is_refused, "cpus=1")
{
    assert(rwlock_init(&lock, RWLOCK_POLICY_COUNT) == -E_INVAL);
    assert(rwlock_init(&lock, -1) == -E_INVAL);
}

CHECK(barrier_with_bad_arguments_is_refused, "cpus=1")
{
    assert(barrier_init(&barrier, 0, BARRIER_CYCLIC) == -E_INVAL);
    assert(barrier_init(&barrier, 2, BARRIER_KIND_COUNT) == -E_INVAL);
    assert(barrier_init(&barrier, 2, -1) == -E_INVAL);
}

CHECK(event_of_an_unknown_kind_is_refused, "cpus=1")
{
    assert(event_init(&event, EVENT_KIND_COUNT) == -E_INVAL);
    assert(event_init(&event, -1) == -E_INVAL);
}

CHECK(counter_with_a_negative_value_is_refused, "cpus=1")
{
    assert(counter_init(&counter, -1) == -E_INVAL);
}

CHECK(mutex_with_an_unknown_option_is_refused, "cpus=1")
{
    assert(mutex_init(&mutex, 1 << 10) == -E_INVAL);
}

CHECK(condition_with_an_unknown_option_is_refused, "cpus=1")
{
    condition_t condition;

    assert(condition_init(&condition, 1 << 10) == -E_INVAL);
}

CHECK(barrier_event_counter_and_cell_are_shared_with_a_forked_child, "")
{
    cas_cell_t cell;

    barrier_init(&barrier, 2, BARRIER_CYCLIC);
    event_init(&event, EVENT_LATCH);
    counter_init(&counter, 0);
    cas_cell_init(&cell, 1);
    if (fork() == 0) {
        barrier_wait(&barrier, FOREVER);
        event_wait(&event, FOREVER);
        cas_cell_swap(&cell, 1, 2);
        exit(counter_increment(&counter));
    }
    assert(barrier_wait(&barrier, FOREVER) >= 0);
    event_pulse_all(&event);
    assert(counter_wait_above(&counter, 0, FOREVER) == 0);
    assert(cas_cell_swap(&cell, 2, 3) == 1);
    wait();
}

static int victim;

static int kills_the_victim(void *unused __attribute__((unused)))
{
    thread_settle();
    return kill(victim);
}

/* Forks a child that makes the call and stays. It is killed once everybody is blocked. */
static void doomed_child(int (*call)(void))
{
    victim = fork();
    if (victim == 0) {
        call();
        thread_sleep(FOREVER);
    }
    thread_settle();
    thread_detach(thread_create(kills_the_victim, NULL));
}

static int reads(void)
{
    return rwlock_read_lock(&lock, FOREVER);
}

static int writes(void)
{
    return rwlock_write_lock(&lock, FOREVER);
}

static int locks(void)
{
    return mutex_lock(&mutex);
}

CHECK(rwlock_outlives_a_killed_reading_process_but_not_a_writing_one, "")
{
    rwlock_init(&lock, RWLOCK_ALTERNATING);
    doomed_child(reads);
    assert(writes() == 0 && rwlock_unlock(&lock) == 0);
    wait();
    doomed_child(writes);
    assert(reads() == -E_OWNER_DEAD);
    wait();
}

CHECK(mutex_held_by_a_killed_process_fails_its_waiter, "")
{
    mutex_init(&mutex, MUTEX_PLAIN);
    doomed_child(locks);
    assert(locks() == -E_OWNER_DEAD);
    wait();
}

CHECK(rwlock_held_at_exit_is_freed, "cpus=1")
{
    struct usage before, after;

    sys_usage((uintptr_t)&before);
    if (fork() == 0) {
        rwlock_init(&lock, RWLOCK_ALTERNATING);
        exit(reads());
    }
    wait();
    thread_settle();
    sys_usage((uintptr_t)&after);
    assert(after.allocations == before.allocations);
}
