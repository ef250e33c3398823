/* A worker does two jobs, and is dismissed. */
/* Built with: stage.c */
#include "worker.h"

static semaphore_t jobs, done;

static void do_job(void)
{
    up(&done);
}

static void worker(void)
{
    work(&jobs, do_job);
}

void scene(void)
{
    sem_init(&jobs, 1);
    sem_init(&done, 0);
    sync_set_name(&jobs, "jobs");
    sync_set_name(&done, "done");
    int id = stage_start("worker", worker);
    down(&done);
    assert(sem_value(&jobs) == 0);
    up(&jobs);
    down(&done);
    dismiss(id);
    stage_join_all();
    assert(sem_value(&done) == 0);
    sync_destroy(&jobs);
    sync_destroy(&done);
}
