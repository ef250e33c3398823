/* The executor, with and without delays. */
#include <check.h>
#include <executor.h>
#include <system_calls.h>

#include "../puppet.h"
#include "../racer.h"

enum { LOG_SIZE = 64 };

static executor_t executor;
static semaphore_t gate;
static nanos_t epoch;
static int ran; /* atomic */
static struct {
    int task, thread, second;
} runs[LOG_SIZE];

static void note(void *task)
{
    int i = __atomic_fetch_add(&ran, 1, __ATOMIC_SEQ_CST);

    runs[i].task = (intptr_t)task;
    runs[i].thread = thread_self();
    runs[i].second = (int)((time_now() - epoch) / SECOND);
}

static void note_and_wait(void *task)
{
    note(task);
    down(&gate);
}

static int settled_runs(void)
{
    thread_settle();
    return __atomic_load_n(&ran, __ATOMIC_SEQ_CST);
}

static void make(int workers)
{
    assert(sem_init(&gate, 0) == 0 && executor_init(&executor, workers) == 0);
    epoch = time_now();
}

/* Submits a task that notes this number, to run after as many seconds. */
static delay_id_t submit(int seconds)
{
    delay_id_t id;

    assert(executor_submit_after(&executor, seconds * SECOND, note, (void *)seconds, &id) == 0);
    return id;
}

static void end(int total)
{
    assert(executor_shutdown(&executor) == 0 && executor_await(&executor, FOREVER) == 0);
    assert(ran == total);
    dismiss_all();
    assert(executor_destroy(&executor) == 0 && sync_destroy(&gate) == 0);
}

static int awaits(puppet_t *self)
{
    return executor_await(&executor, self->timeout);
}

CHECK(executor_runs_tasks_in_order_on_a_worker, "")
{
    make(1);
    for (int i = 0; i < LOG_SIZE; i++) /* a negative delay is no way to jump the queue */
        assert(executor_submit_after(&executor, -(i % 2) * SECOND, note, (void *)i, NULL) == 0);
    assert(settled_runs() == LOG_SIZE);
    for (int i = 0; i < LOG_SIZE; i++)
        assert(runs[i].task == i && runs[i].thread != thread_self());
    end(LOG_SIZE);
}

CHECK(executor_runs_as_many_tasks_at_once_as_it_has_workers, "")
{
    make(3);
    for (int i = 0; i < 5; i++)
        assert(executor_submit(&executor, note_and_wait, NULL) == 0);
    for (int i = 0; i < 5; i++) {
        assert(settled_runs() == (i < 2 ? 3 + i : 5));
        up(&gate);
    }
    end(5);
}

CHECK(executor_runs_delayed_tasks_on_time_even_after_shutdown, "")
{
    make(1);
    submit(3);
    thread_settle();
    submit(1), submit(2), submit(0);
    end(4);
    for (int i = 0; i < 4; i++)
        assert(runs[i].task == i && runs[i].second == i);
}

CHECK(executor_task_that_is_due_runs_before_one_submitted_later, "")
{
    make(1);
    assert(executor_submit(&executor, note_and_wait, NULL) == 0);
    submit(1);
    thread_sleep(timeout_in(2 * SECOND));
    submit(0);
    up(&gate);
    end(3);
    assert(runs[1].task == 1 && runs[2].task == 0);
}

CHECK(executor_cancelled_task_never_runs, "")
{
    make(2);
    delay_id_t done = submit(0), doomed = submit(1), never;
    submit(2);
    assert(executor_submit_after(&executor, INT64_MAX, note, NULL, &never) == 0);
    assert(settled_runs() == 1 && executor_cancel(&executor, done) == -E_NOT_FOUND);
    assert(executor_cancel(&executor, doomed) == 0);
    assert(executor_cancel(&executor, doomed) == -E_NOT_FOUND);
    assert(executor_cancel(&executor, never) == 0);
    end(2);
    assert(runs[1].task == 2);
}

CHECK(executor_shutdown_refuses_new_tasks_and_finishes_the_old, "")
{
    make(2);
    assert(executor_await(&executor, timeout_in(SECOND)) == -E_TIMEOUT);
    assert(executor_submit(&executor, note_and_wait, NULL) == 0);
    assert(executor_shutdown(&executor) == 0);
    assert(executor_submit(&executor, note, NULL) == -E_CLOSED);
    puppet_t *first = blocked_in(awaits), *second = blocked_in(awaits);
    assert(executor_await(&executor, NO_WAIT) == -E_TIMEOUT);
    up(&gate);
    assert(answer(first) == 0 && answer(second) == 0);
    end(1);
}

CHECK(executor_shutdown_now_cancels_what_has_not_started, "")
{
    make(1);
    assert(executor_submit(&executor, note_and_wait, NULL) == 0 && settled_runs() == 1);
    submit(0), submit(100);
    assert(executor_shutdown_now(&executor) == 2);
    assert(executor_submit(&executor, note, NULL) == -E_CLOSED);
    up(&gate);
    end(1);
    assert(time_now() - epoch < 100 * SECOND);
}

CHECK(executor_await_can_be_given_up, "")
{
    make(2);
    for_each_way (way) {
        puppet_t *quitter = new_puppet();

        ask_to_give_up(quitter, awaits, way);
        assert(give_up(quitter, way) == way);
    }
    submit(0);
    end(1);
}

static void stop_own_worker(void *exits)
{
    if (exits)
        thread_exit(0);
    thread_kill(thread_self());
}

CHECK(executor_outlives_its_workers, "")
{
    make(2);
    assert(executor_submit(&executor, stop_own_worker, &executor) == 0);
    submit(0);
    assert(settled_runs() == 1);
    assert(executor_submit(&executor, stop_own_worker, NULL) == 0);
    submit(1); /* nobody is left to run it, but it must be freed */
    end(1);
}

static void awaits_itself(void *unused __attribute__((unused)))
{
    note((void *)executor_await(&executor, FOREVER));
}

CHECK(executor_misuse_is_refused, "")
{
    make(1);
    sync_forgive(&executor);
    assert(executor_submit(&executor, NULL, NULL) == -E_INVAL);
    assert(executor_submit(&executor, awaits_itself, NULL) == 0);
    assert(settled_runs() == 1 && runs[0].task == -E_DEADLOCK);
    assert(executor_destroy(&executor) == -E_BUSY);
    submit(0);
    end(2);
}

CHECK(executor_that_cannot_start_leaves_nothing, "user cpus=1")
{
    struct usage before, after;

    assert(sys_usage((uintptr_t)&before) == 0);
    assert(executor_init(&executor, 0) == -E_INVAL);
    assert(executor_init(&executor, (1 << 30) + 1) == -E_NO_MEM);
    assert(executor_init(&executor, 1 << 28) == -E_NO_MEM);
    int result = executor_init(&executor, THREADS_MAX);
    assert(result == -E_LIMIT || result == -E_NO_MEM);
    assert(sys_usage((uintptr_t)&after) == 0 && after.threads == before.threads);
}

static int submits(void *unused __attribute__((unused)))
{
    return executor_submit(&executor, note, NULL);
}

CHECK(executor_submit_races_shutdown, "explore")
{
    make(1);
    int submitter = start(submits, 0);
    assert(executor_shutdown(&executor) == 0);
    end(finish(submitter) == 0);
}

CHECK(executor_task_races_its_cancellation, "explore")
{
    make(2);
    end(executor_cancel(&executor, submit(1)) != 0);
}

CHECK(executor_tasks_race_shutdown_now, "explore")
{
    make(1);
    submit(0), submit(1);
    end(2 - executor_shutdown_now(&executor));
}

static int awaits_a_while(void *unused __attribute__((unused)))
{
    return executor_await(&executor, impatient());
}

CHECK(executor_await_races_another_that_is_killed, "explore")
{
    make(1);
    assert(executor_shutdown(&executor) == 0);
    int other = start(awaits_a_while, 0);
    thread_kill(other);
    assert(executor_await(&executor, FOREVER) == 0);
    int result = finish(other);
    assert(result == 0 || gave_up(result));
    end(0);
}
