/* What the user library promises beyond C and POSIX. */
#include "portable.h"

#include <system_calls.h>
#include <thread.h>

static struct usage usage_now(void)
{
    struct usage usage;

    thread_settle();
    assert(sys_usage((uintptr_t)&usage) == 0);
    return usage;
}

static uintptr_t heap_end(void)
{
    uintptr_t end;

    assert(sys_grow_heap(0, &end) == 0);
    return end;
}

static pthread_key_t key;

static void *use_everything(void *arg)
{
    pthread_setspecific(key, malloc(100));
    printf(" ");
    return arg;
}

static void run_detached(int count)
{
    for (int i = 0; i < count; i++) {
        assert(pthread_detach(start(use_everything, NULL)) == 0);
        thread_settle();
    }
}

CHECK(detached_threads_free_everything, "")
{
    pthread_key_create(&key, free);
    run_detached(2);

    struct usage before = usage_now();
    uintptr_t end = heap_end();

    run_detached(200);
    assert(usage_now().threads == before.threads && heap_end() == end);
}

CHECK(freed_neighbours_merge, "cpus=1")
{
    void *blocks[1000];

    for (int i = 0; i < 1000; i++)
        blocks[i] = malloc(100);

    uintptr_t end = heap_end();

    for (int i = 0; i < 1000; i++)
        free(blocks[i * 7 % 1000]);
    assert(malloc(100 * 1000) && heap_end() == end);
}

CHECK(the_heap_steps_over_memory_that_the_program_took, "cpus=1")
{
    char *before = malloc(100);
    uintptr_t taken;

    assert(sys_grow_heap(4096, &taken) == 0);
    memset((void *)taken, 1, 4096);
    free(memset(malloc(10000), 2, 10000));
    free(before);
    assert(memset(malloc(12000), 3, 12000) && !memchr((void *)taken, 3, 4096));
}

CHECK(a_second_free_is_reported, "cpus=1 fails=misuse says=freed_already")
{
    void *volatile memory = malloc(8);

    free(memory);
    free(memory);
}

CHECK(an_overrun_is_reported_by_free, "cpus=1 fails=misuse says=beyond_its_ends")
{
    volatile size_t too_many = 28;

    free(memset(malloc(24), 1, too_many));
}

static pthread_mutex_t mutex;

CHECK(relocking_a_normal_mutex_deadlocks, "cpus=1 fails=deadlock says=lock_that_it_holds")
{
    pthread_mutex_lock(&mutex);
    pthread_mutex_lock(&mutex);
}

CHECK(unlocking_a_free_normal_mutex_is_reported, "cpus=1 fails=misuse says=does_not_hold")
{
    pthread_mutex_unlock(&mutex);
}

CHECK(a_destroyed_mutex_does_not_come_back, "cpus=1 fails=misuse says=has_been_destroyed")
{
    pthread_mutex_destroy(&mutex);
    pthread_mutex_lock(&mutex);
}

static void *report_priority(void *arg)
{
    pthread_mutex_lock(arg);
    pthread_mutex_unlock(arg);
    return (void *)thread_priority(thread_self());
}

CHECK(only_a_mutex_that_asks_for_it_lends_priority, "cpus=1")
{
    pthread_mutexattr_t protocol = {0};
    pthread_attr_t urgent = {0};
    pthread_t thread;

    pthread_attr_setinheritsched(&urgent, PTHREAD_EXPLICIT_SCHED);
    pthread_attr_setschedpolicy(&urgent, SCHED_RR);
    pthread_attr_setschedparam(&urgent, &(struct sched_param){3});
    for (int lends = 0; lends <= 1; lends++) {
        pthread_mutexattr_setprotocol(&protocol, lends ? PTHREAD_PRIO_INHERIT : PTHREAD_PRIO_NONE);
        pthread_mutex_init(&mutex, &protocol);
        pthread_mutex_lock(&mutex);
        assert(pthread_create(&thread, &urgent, report_priority, &mutex) == 0);
        thread_settle();
        assert(thread_priority(thread_self()) == PRIORITY_DEFAULT + 3 * lends);
        pthread_mutex_unlock(&mutex);
        assert(finish(thread) == PRIORITY_DEFAULT + 3 && pthread_mutex_destroy(&mutex) == 0);
    }
}
