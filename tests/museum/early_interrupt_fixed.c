/* The flag is set first, so the worker sees it when the interruption makes it look. */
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
    stopping = true;
    thread_interrupt(worker);
}
