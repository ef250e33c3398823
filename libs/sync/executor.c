#include <executor.h>
#include <memory.h>
#include <misuse.h>
#include <thread.h>

struct executor_job {
    executor_task_t *task;
    void *argument;
};

static int work(void *jobs)
{
    intptr_t item;

    while (delay_queue_take(jobs, &item, FOREVER) == 0) {
        struct executor_job job = *(struct executor_job *)item;

        memory_free((void *)item); /* first, in case the task ends the thread */
        job.task(job.argument);
    }
    return 0;
}

static int start_workers(executor_t *executor, int count)
{
    size_t bytes;

    if (count < 1)
        return sync_misuse(executor, -E_INVAL, "made an executor with no workers");
    if (__builtin_mul_overflow(count, sizeof *executor->workers, &bytes))
        return -E_NO_MEM;
    executor->workers = memory_alloc(bytes);
    if (!executor->workers)
        return -E_NO_MEM;
    while (executor->worker_count < count) {
        int id = thread_create(work, &executor->jobs);
        if (id < 0)
            return id;
        thread_set_name(id, "worker");
        executor->workers[executor->worker_count++] = id;
    }
    return 0;
}

int executor_init(executor_t *executor, int workers)
{
    *executor = (executor_t){0};

    int result = delay_queue_init(&executor->jobs);
    if (result != 0)
        return result;
    result = mutex_init(&executor->joining, MUTEX_PLAIN);
    if (result != 0) {
        sync_destroy(&executor->jobs);
        return result;
    }
    result = start_workers(executor, workers);
    if (result != 0) {
        executor_shutdown(executor);
        executor_await(executor, (timeout_t){.deadline = TIME_NEVER, .flags = WAIT_UNKILLABLE});
        executor_destroy(executor);
    }
    return result;
}

int executor_submit_after(executor_t *executor, nanos_t delay, executor_task_t *task,
                          void *argument, delay_id_t *id)
{
    if (!task)
        return sync_misuse(executor, -E_INVAL, "submitted a task that is NULL");

    struct executor_job *job = memory_alloc(sizeof *job);
    if (!job)
        return -E_NO_MEM;
    *job = (struct executor_job){task, argument};

    nanos_t time = time_after(delay > 0 ? delay : 0);
    int result = delay_queue_put(&executor->jobs, (intptr_t)job, time, id);
    if (result != 0)
        memory_free(job);
    return result;
}

int executor_cancel(executor_t *executor, delay_id_t id)
{
    intptr_t job;
    int result = delay_queue_cancel(&executor->jobs, id, &job);

    if (result == 0)
        memory_free((void *)job);
    return result;
}

int executor_shutdown(executor_t *executor)
{
    return delay_queue_close(&executor->jobs);
}

int executor_shutdown_now(executor_t *executor)
{
    int result = executor_shutdown(executor);
    int cancelled = 0;

    for (intptr_t job; delay_queue_cancel_earliest(&executor->jobs, &job) == 0; cancelled++)
        memory_free((void *)job);
    return result != 0 ? result : cancelled;
}

static bool caller_is_worker(const executor_t *executor)
{
    int self = thread_self();

    for (int i = 0; i < executor->worker_count; i++)
        if (executor->workers[i] == self)
            return true;
    return false;
}

int executor_await(executor_t *executor, timeout_t timeout)
{
    if (caller_is_worker(executor))
        return sync_misuse(executor, -E_DEADLOCK, "awaited an executor from one of its own tasks");

    int result = mutex_lock_timed(&executor->joining, timeout);
    if (result != 0)
        return result;
    while (result == 0 && executor->joined < executor->worker_count) {
        result = thread_join_timed(executor->workers[executor->joined], NULL, timeout);
        if (result == 0)
            executor->joined++;
    }
    mutex_unlock(&executor->joining);
    return result;
}

int executor_destroy(executor_t *executor)
{
    if (executor->joined < executor->worker_count)
        return sync_misuse(executor, -E_BUSY, "destroyed an executor without awaiting its workers");
    executor_shutdown_now(executor); /* jobs are left over if the workers were killed */
    memory_free(executor->workers);
    sync_destroy(&executor->joining);
    return sync_destroy(&executor->jobs);
}
