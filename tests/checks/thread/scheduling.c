/* Who gets a CPU: preemption, priorities and round robin. */
#include <check.h>
#include <relax.h>
#include <sem.h>
#include <thread.h>
#include <usage.h>

enum { CROWD = 8 };

static volatile bool stop;
static volatile unsigned spins[CROWD];
static int order[2 * CROWD], arrivals;

static int start_at(int priority, int (*body)(void *), int number)
{
    int id = thread_create(body, (void *)number);

    assert(id > 0 && thread_set_priority(id, priority) == 0);
    return id;
}

static void stop_and_join(const int *ids, int count)
{
    stop = true;
    for (int i = 0; i < count; i++)
        assert(thread_join(ids[i], NULL) == 0);
}

/* Never blocks, yields or makes a system call. */
static int spin(void *number)
{
    while (!stop) {
        spins[(int)number]++;
        cpu_relax();
    }
    return 0;
}

static int arrive(void *number)
{
    order[arrivals++] = (int)number;
    return 0;
}

CHECK(a_thread_that_never_yields_is_preempted, "cpus=1")
{
    unsigned before = usage_now().preemptions;
    int id = start_at(PRIORITY_DEFAULT, spin, 0);

    while (spins[0] == 0)
        continue;
    stop_and_join(&id, 1);
    assert(usage_now().preemptions >= before + 2);
}

static int take_turns(void *number)
{
    while (arrivals < CROWD)
        if (arrivals == 0 || order[arrivals - 1] != (int)number)
            arrive(number);
    return 0;
}

CHECK(equal_priorities_take_turns_in_a_ring, "cpus=1")
{
    int ids[3];

    thread_set_priority(thread_self(), PRIORITY_MAX);
    for (int i = 0; i < 3; i++)
        ids[i] = start_at(PRIORITY_DEFAULT, take_turns, i);
    stop_and_join(ids, 3);
    for (int i = 0; i < CROWD; i++)
        assert(order[i] == i % 3);
}

CHECK(the_highest_priority_runs_first_and_equals_in_order, "cpus=1")
{
    static const int priorities[] = {3, 20, PRIORITY_MIN, 20, 29}, expected[] = {4, 1, 3, 0, 2};
    int ids[5];

    thread_set_priority(thread_self(), PRIORITY_MAX);
    for (int i = 0; i < 5; i++)
        ids[i] = start_at(priorities[i], arrive, i);
    stop_and_join(ids, 5);
    assert(memcmp(order, expected, sizeof expected) == 0);
}

CHECK(a_lower_priority_gets_no_time_while_a_higher_can_run, "cpus=1")
{
    thread_set_priority(thread_self(), PRIORITY_MAX);
    int ids[] = {start_at(10, spin, 0), start_at(9, spin, 1)};

    thread_sleep(timeout_in(7 * MILLISECOND));
    assert(spins[0] > 0 && spins[1] == 0);
    stop_and_join(ids, 2);
}

static semaphore_t bell;

static int arrive_at_the_bell(void *number)
{
    down(&bell);
    return arrive(number);
}

CHECK(waking_a_higher_priority_switches_to_it_at_once, "cpus=1")
{
    sem_init(&bell, 0);
    int id = start_at(PRIORITY_DEFAULT + 1, arrive_at_the_bell, 0);

    assert(sem_waiters(&bell) == 1);
    up(&bell);
    assert(arrivals == 1);
    stop_and_join(&id, 1);
    sync_destroy(&bell);
}

CHECK(a_yield_gives_way_to_equals_only_and_lowering_oneself_to_all_above, "cpus=1")
{
    thread_set_priority(thread_self(), PRIORITY_MAX);
    int ids[] = {start_at(10, arrive, 0), start_at(5, arrive, 1)};

    thread_set_priority(thread_self(), 10);
    thread_yield();
    assert(arrivals == 1);
    thread_yield();
    assert(arrivals == 1);
    thread_set_priority(thread_self(), 4);
    assert(arrivals == 2);
    stop_and_join(ids, 2);
    assert(thread_set_priority(thread_self(), PRIORITY_MAX + 1) == -E_INVAL);
    assert(thread_set_priority(thread_self(), PRIORITY_MIN - 1) == -E_INVAL);
}

/* The spinners are below the caller, which never sleeps: each can run only on a CPU of its own. */
CHECK(every_cpu_runs_a_thread_and_the_lowest_priority_is_left_out, "cpus=1,2,3,4,8")
{
    int others = usage_now().cpus - 1, ids[CROWD];

    for (int i = 0; i < others; i++)
        ids[i] = start_at(10, spin, i);
    ids[others] = start_at(5, spin, others);
    for (int round = 0; round < 3; round++) {
        unsigned left_out = spins[others];

        for (int i = 0; i < others; i++)
            for (unsigned seen = spins[i]; spins[i] == seen;)
                cpu_relax();
        assert(round == 0 || spins[others] == left_out);
    }
    stop_and_join(ids, others + 1);
}
