/* Tasks that note how they are run, and hold the pool to its rules. */
#pragma once

#include "pool.h"

#include <check.h>
#include <pthread.h>
#include <semaphore.h>
#include <thread.h>

enum { TASKS_MAX = 300 };

static struct task {
    _Atomic int runs;
    int thread;
    void (*part)(void); /* what else it does, if anything */
} tasks[TASKS_MAX];

static struct pool *pool;
static int workers, main_thread;
static _Atomic int submitted, started, finished;
static _Thread_local int has_worked;
static _Atomic int threads_used;
static sem_t gate;

static void run(void *argument)
{
    struct task *task = argument;
    int place = started++;

    CHECK_THAT(task->runs++ == 0, "rule 1: a task ran twice");
    task->thread = thread_self();
    CHECK_THAT(task->thread != main_thread, "rule 1: a task ran on the thread that submitted it");
    CHECK_THAT(workers > 1 || task == &tasks[place],
               "rule 1: a lone worker took a task out of order");
    if (!has_worked++)
        CHECK_THAT(++threads_used <= workers, "rule 2: more than %d threads ran tasks", workers);
    if (task->part)
        task->part();
    finished++;
}

static void submit(void (*part)(void))
{
    struct task *task = &tasks[submitted++];

    task->part = part;
    pool_submit(pool, run, task);
}

static void wait_at_the_gate(void)
{
    sem_wait(&gate);
}

static void submit_another(void)
{
    submit(NULL);
}

static void *wait_for_all(void *unused)
{
    int before = submitted;

    pool_wait(pool);
    CHECK_THAT(finished >= before, "rule 4: pool_wait returned while a task was unfinished");
    return unused;
}

/* With `held` tasks at the gate or queued, as many are running as can be. */
static void expect_busy(int held)
{
    int most = held < workers ? held : workers;

    thread_settle();
    CHECK_THAT(started - finished == most, "rule 2: %d tasks are running, where %d could be",
               started - finished, most);
}

static void begin(int count)
{
    workers = count;
    main_thread = thread_self();
    sem_init(&gate, 0, 0);
    pool = pool_create(count);
}

static void end(void)
{
    pool_destroy(pool);
    CHECK_THAT(finished == submitted, "rule 5: pool_destroy returned while a task was unfinished");
    for (int i = 0; i < submitted; i++)
        CHECK_THAT(thread_priority(tasks[i].thread) < 0, "rule 5: a worker was not joined");
}
