/* No pool at all: a semaphore only limits how many of the threads are at work. */
#include "pool.h"

#include <pthread.h>
#include <semaphore.h>
#include <stdlib.h>

struct pool {
    pthread_mutex_t lock;
    pthread_cond_t idle;
    sem_t places;
    int unfinished;
};

struct job {
    struct pool *pool;
    void (*task)(void *);
    void *argument;
};

static void *run(void *argument)
{
    struct job job = *(struct job *)argument;

    free(argument);
    sem_wait(&job.pool->places);
    job.task(job.argument);
    sem_post(&job.pool->places);
    pthread_mutex_lock(&job.pool->lock);
    job.pool->unfinished--;
    pthread_cond_broadcast(&job.pool->idle);
    pthread_mutex_unlock(&job.pool->lock);
    return NULL;
}

struct pool *pool_create(int workers)
{
    struct pool *p = calloc(1, sizeof *p);

    sem_init(&p->places, 0, workers);
    return p;
}

void pool_submit(struct pool *p, void (*task)(void *), void *argument)
{
    struct job *job = malloc(sizeof *job);
    pthread_t thread;

    *job = (struct job){p, task, argument};
    pthread_mutex_lock(&p->lock);
    p->unfinished++;
    pthread_mutex_unlock(&p->lock);
    pthread_create(&thread, NULL, run, job);
    pthread_detach(thread);
}

void pool_wait(struct pool *p)
{
    pthread_mutex_lock(&p->lock);
    while (p->unfinished > 0)
        pthread_cond_wait(&p->idle, &p->lock);
    pthread_mutex_unlock(&p->lock);
}

void pool_destroy(struct pool *p)
{
    pool_wait(p);
    free(p);
}
