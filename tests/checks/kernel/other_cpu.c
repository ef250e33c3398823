/* Calls that must wait for a thread on another CPU to get out of a spinlock. The explorer never
 * switches threads under one, so it cannot show this. Here the main thread takes the lock, and so
 * stands for a thread that is halfway through its own call. */
#include <atomic_counter.h>
#include <check.h>
#include <condition.h>
#include <monitor.h>
#include <relax.h>
#include <sched.h>
#include <wait.h>

#include "../racer.h"

enum { SPINS = 200 }; /* each lets the other CPU run */

static volatile enum { STARTED, READY, ASKED, RETURNED } progress;
static condition_t condition;
static monitor_t monitor;
static atomic_counter_t counter;

static int caller(void *call)
{
    for (progress = READY; progress != ASKED;)
        cpu_relax();
    int result = ((int (*)(void))call)();
    progress = RETURNED;
    return result;
}

static void waits_for(spinlock_t *lock, int (*call)(void))
{
    progress = STARTED;
    int id = start(caller, (intptr_t)call);

    while (progress != READY)
        cpu_relax();
    spin_lock(lock);
    progress = ASKED;
    for (int i = 0; i < SPINS; i++)
        cpu_relax();
    bool returned_early = progress == RETURNED;
    spin_unlock(lock);
    assert(!returned_early && finish(id) == 0);
}

static int signal_one(void)
{
    return condition_signal(&condition);
}

static int signal_all(void)
{
    return condition_signal_all(&condition);
}

static int destroy_condition(void)
{
    return sync_destroy(&condition);
}

static int destroy_monitor(void)
{
    return sync_destroy(&monitor);
}

static int destroy_counter(void)
{
    return sync_destroy(&counter);
}

CHECK(counter_is_not_destroyed_in_the_middle_of_a_change, "cpus=2")
{
    counter_init(&counter, 0);
    waits_for(&counter.lock, destroy_counter);
}

CHECK(condition_is_not_used_while_a_waiter_is_on_its_way_into_the_queue, "cpus=2")
{
    condition_init(&condition, CONDITION_PLAIN);
    waits_for(&condition.lock, signal_one);
    waits_for(&condition.lock, signal_all);
    waits_for(&condition.lock, destroy_condition);
}

CHECK(monitor_is_not_destroyed_under_a_thread_that_is_on_its_way_out, "cpus=2")
{
    monitor_init(&monitor, 1);
    waits_for(&monitor.next.lock, destroy_monitor);
    monitor_init(&monitor, 1);
    waits_for(&monitor.mutex.lock, destroy_monitor);
}

static int waits(void *unused __attribute__((unused)))
{
    monitor_enter(&monitor);
    return cond_wait(&monitor.cv[0]) || monitor_leave(&monitor);
}

static int broadcast(void)
{
    return monitor_enter(&monitor) || cond_broadcast(&monitor.cv[0]) || monitor_leave(&monitor);
}

static int dies_inside(void *unused __attribute__((unused)))
{
    return monitor_enter(&monitor);
}

static int break_monitor(void)
{
    return finish(start(dies_inside, 0));
}

CHECK(monitor_broadcast_or_death_misses_no_waiter_on_its_way_into_the_queue, "cpus=2")
{
    monitor_init_as(&monitor, 1, SIGNAL_AND_CONTINUE);
    int waiter = start(waits, 0);

    thread_settle();
    waits_for(&monitor.cv[0].sem.lock, broadcast);
    assert(finish(waiter) == 0);
    waits_for(&monitor.cv[0].sem.lock, break_monitor);
    assert(sync_destroy(&monitor) == 0);
}

static int close_queue(void)
{
    spin_lock(&condition.lock);
    wait_queue_close(&condition.queue, -E_CLOSED);
    spin_unlock(&condition.lock);
    return 0;
}

CHECK(wait_queue_is_not_closed_while_a_waiter_is_giving_up, "cpus=2")
{
    condition_init(&condition, CONDITION_PLAIN);
    waits_for(&sched_lock, close_queue);
}

static int move_waiter(void)
{
    spin_lock(&condition.lock);
    wait_queue_move(&condition.queue, &condition.queue, &condition.lock);
    spin_unlock(&condition.lock);
    return 0;
}

CHECK(wait_queue_moves_nobody_while_a_waiter_is_giving_up, "cpus=2")
{
    condition_init(&condition, CONDITION_PLAIN);
    waits_for(&sched_lock, move_waiter);
}
