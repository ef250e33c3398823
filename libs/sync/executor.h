/* The executor: a pool of worker threads that run tasks, now or after a delay. Tasks start in the
 * order of their times, ties in order of submission, each as soon as a worker is free.
 *
 * The workers take from one delay queue, so an executor is a delay executor too.
 * Invariant: a task that was accepted is either run once or cancelled once.
 * It belongs to one process. Name it with sync_set_name. */
#pragma once

#include <delay_queue.h>
#include <mutex.h>

typedef void executor_task_t(void *argument);

typedef struct executor {
    delay_queue_t jobs;
    int *workers; /* their thread ids */
    int worker_count;
    mutex_t joining; /* guards `joined` */
    int joined;      /* so many of the workers, from the first on, have ended */
} executor_t;

/* Starts the workers, at the caller's priority. -E_LIMIT or -E_NO_MEM, and then none is left.
 * Misuse if `workers` is less than 1: -E_INVAL. */
int executor_init(executor_t *executor, int workers);

/* Has a worker call `task(argument)`, no sooner than `delay` from now. Stores a name for
 * executor_cancel, unless `id` is NULL. -E_CLOSED after a shutdown, or -E_NO_MEM.
 * Misuse if `task` is NULL: -E_INVAL. */
int executor_submit_after(executor_t *executor, nanos_t delay, executor_task_t *task,
                          void *argument, delay_id_t *id);

LIBRARY_INLINE int executor_submit(executor_t *executor, executor_task_t *task, void *argument)
{
    return executor_submit_after(executor, 0, task, argument, NULL);
}

/* Makes sure that the task never runs. -E_NOT_FOUND if it has started or been cancelled. */
int executor_cancel(executor_t *executor, delay_id_t id);

/* Refuses new tasks. Those already accepted still run, each at its time; then the workers end. */
int executor_shutdown(executor_t *executor);

/* The same, but cancels the tasks that have not started. Returns how many. */
int executor_shutdown_now(executor_t *executor);

/* Waits until every worker has ended. Misuse in one of the executor's own tasks: -E_DEADLOCK. */
int executor_await(executor_t *executor, timeout_t timeout);

/* Frees everything. Misuse unless an executor_await has succeeded: -E_BUSY. */
int executor_destroy(executor_t *executor);
