/* A worker that sleeps between jobs, and a way to send it home. */
/* Built with: scenes/worker.c */
#include "scenes/worker.h"

static _Atomic bool stopping;

void work(semaphore_t *jobs, void (*do_job)(void))
{
    while (!stopping)
        if (down_timed(jobs, timeout_interruptible(FOREVER)) == 0)
            do_job();
}

void dismiss(int worker)
{
    thread_interrupt(worker);
    stopping = true;
}
