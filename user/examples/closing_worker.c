/* Closing a worker that may be asleep: first set a flag, then interrupt it.
 *
 * The flag alone would not wake the worker. The interruption alone would not tell it why, for
 * anyone may interrupt a thread. And the order matters: if the interruption came first, the worker
 * could wake, find the flag still clear, and go back to sleep for good. In this order, a worker
 * that has just missed the flag still has the interruption coming, and its wait cannot miss that.
 */
#include <assert.h>
#include <sem.h>
#include <stdio.h>
#include <thread.h>

enum { JOBS = 2 };

struct worker {
    int thread;
    semaphore_t jobs; /* a permit for each job that is waiting */
    bool closed;      /* read and written atomically */
    int jobs_done;    /* the worker's own, until it has been joined */
};

static int work(void *argument)
{
    struct worker *worker = argument;

    while (!__atomic_load_n(&worker->closed, __ATOMIC_SEQ_CST)) {
        int result = down_timed(&worker->jobs, timeout_interruptible(FOREVER));

        if (result == 0)
            worker->jobs_done++;
        else if (result != -E_INTR)
            return result;
    }
    return 0;
}

static void worker_start(struct worker *worker)
{
    sem_init(&worker->jobs, 0);
    worker->thread = thread_create(work, worker);
    assert(worker->thread >= 0);
}

/* Lets the job in hand finish, and returns how many were never begun. */
static int worker_close(struct worker *worker)
{
    __atomic_store_n(&worker->closed, true, __ATOMIC_SEQ_CST);
    thread_interrupt(worker->thread);
    thread_join(worker->thread, NULL);

    int left = sem_value(&worker->jobs);
    sync_destroy(&worker->jobs);
    return left;
}

int main(void)
{
    static struct worker worker;

    worker_start(&worker);
    for (int i = 0; i < JOBS; i++) {
        up(&worker.jobs);
        thread_yield();
    }
    int left = worker_close(&worker);

    cprintf("closed: %d jobs done, %d left\n", worker.jobs_done, left);
    assert(worker.jobs_done + left == JOBS);
    return 0;
}
