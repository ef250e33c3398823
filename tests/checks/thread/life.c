/* Making, joining and ending threads, and the reports of those that cannot go on. */
#include <check.h>
#include <mutex.h>
#include <sem.h>
#include <thread.h>
#include <usage.h>

static semaphore_t gate;
static int ids[THREADS_MAX];

static int pass_gate(void *status)
{
    assert(down(&gate) == 0);
    thread_exit((int)status);
}

static void release_and_join(int count)
{
    for (int i = 0; i < count; i++)
        up(&gate);
    for (int i = 0, status; i < count; i++)
        assert(thread_join(ids[i], &status) == 0 && status == i);
    sync_destroy(&gate);
}

CHECK(a_thread_is_joined_once_and_gives_its_status, "")
{
    sem_init(&gate, 0);
    ids[0] = thread_create(pass_gate, NULL);
    assert(thread_join_timed(ids[0], NULL, timeout_in(MILLISECOND)) == -E_TIMEOUT);
    release_and_join(1);
    assert(thread_join(ids[0], NULL) == -E_BAD_PROC);
    assert(thread_join(thread_self(), NULL) == -E_DEADLOCK);
}

CHECK(a_detached_thread_is_freed_when_it_ends_and_cannot_be_joined, "")
{
    sem_init(&gate, 1);
    struct usage before = usage_now();
    int ended = thread_create(pass_gate, NULL);

    thread_settle();
    int waiting = thread_create(pass_gate, NULL);
    assert(thread_detach(ended) == 0 && thread_detach(waiting) == 0);
    assert(thread_join(waiting, NULL) == -E_INVAL && thread_detach(waiting) == -E_INVAL);
    up(&gate);
    thread_settle();
    assert(usage_is_back_to(before));
    sync_destroy(&gate);
}

CHECK(the_threads_of_other_processes_are_out_of_reach, "cpus=1")
{
    for (int id = -1; id < thread_self(); id++) {
        assert(thread_kill(id) == -E_BAD_PROC && thread_interrupt(id) == -E_BAD_PROC);
        assert(thread_detach(id) == -E_BAD_PROC && thread_set_priority(id, 0) == -E_BAD_PROC);
    }
}

CHECK(three_thousand_threads_live_at_once_and_the_limit_is_an_error, "cpus=1")
{
    int count = 0, result;

    sem_init(&gate, 0);
    while ((result = thread_create(pass_gate, (void *)count)) > 0)
        ids[count++] = result;
    thread_settle();
    assert(result == -E_LIMIT && usage_now().threads == THREADS_MAX);
    assert(count >= 3000 && sem_waiters(&gate) == count);
    release_and_join(count);
}

static mutex_t left, right;

static int lock_right_then_left(void *unused __attribute__((unused)))
{
    mutex_lock(&right);
    return mutex_lock(&left);
}

CHECK(a_deadlock_is_reported_with_who_holds_and_who_waits,
      "fails=deadlock says=2_threads_hume_holds_waits_left_right cpus=4")
{
    mutex_init(&left, MUTEX_PLAIN);
    mutex_init(&right, MUTEX_PLAIN);
    sync_set_name(&left, "left");
    sync_set_name(&right, "right");
    mutex_lock(&left);
    thread_set_name(thread_create(lock_right_then_left, NULL), "hume");
    thread_settle();
    mutex_lock(&right);
}

CHECK(it_is_no_deadlock_while_a_thread_sleeps, "")
{
    sem_init(&gate, 0);
    ids[0] = thread_create(pass_gate, NULL);
    thread_sleep(timeout_in(5 * SECOND));
    release_and_join(1);
}

CHECK(a_spinning_program_is_stopped_at_its_time_limit, "user cpus=1 seconds=1 fails=timeout")
{
    thread_sleep(timeout_in(999 * MILLISECOND));
    thread_set_priority(thread_self(), PRIORITY_MAX);
    for (;;)
        continue;
}

static int recurse(int depth)
{
    volatile char frame[200] = {0};

    return depth < 0 ? 0 : recurse(depth + 1) + frame[0];
}

static int overflow_gradually(void *unused __attribute__((unused)))
{
    return recurse(0);
}

CHECK(a_stack_overflow_is_reported_as_one, "cpus=1 fails=fault says=stack_overflow")
{
    thread_join(thread_create(overflow_gradually, NULL), NULL);
}

/* The array's first byte is past the guard, in the stack of the thread that was made before. */
static int overflow_in_one_leap(void *unused __attribute__((unused)))
{
#ifdef KERNEL
    volatile char frame[40 * 1024];
#else
    volatile char frame[9000 * 1024];
#endif

    frame[0] = 1;
    return frame[0];
}

CHECK(a_large_array_cannot_leap_over_the_guard, "cpus=1 fails=fault says=stack_overflow")
{
    sem_init(&gate, 0);
    for (int i = 0; i < 3; i++)
        ids[i] = thread_create(pass_gate, (void *)i);
    thread_join(thread_create(overflow_in_one_leap, NULL), NULL);
    release_and_join(3);
}
