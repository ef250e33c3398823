/* A semaphore counts the jobs in an array that grows. An empty job tells a worker to end. */
#include "pool.h"

#include <pthread.h>
#include <semaphore.h>
#include <stdlib.h>

struct pool {
    pthread_mutex_t lock;
    pthread_cond_t finished;
    sem_t ready;
    struct job {
        void (*task)(void *);
        void *argument;
    } * jobs;
    int added, taken, done, workers;
    pthread_t *threads;
};

static void *work(void *argument)
{
    for (struct pool *p = argument;;) {
        sem_wait(&p->ready);
        pthread_mutex_lock(&p->lock);
        struct job job = p->jobs[p->taken++];
        pthread_mutex_unlock(&p->lock);
        if (!job.task)
            return NULL;
        job.task(job.argument);
        pthread_mutex_lock(&p->lock);
        p->done++;
        pthread_cond_broadcast(&p->finished);
        pthread_mutex_unlock(&p->lock);
    }
}

struct pool *pool_create(int workers)
{
    struct pool *p = calloc(1, sizeof *p);

    pthread_mutex_init(&p->lock, NULL);
    pthread_cond_init(&p->finished, NULL);
    sem_init(&p->ready, 0, 0);
    p->threads = calloc(workers, sizeof *p->threads);
    while (p->workers < workers)
        pthread_create(&p->threads[p->workers++], NULL, work, p);
    return p;
}

void pool_submit(struct pool *p, void (*task)(void *), void *argument)
{
    pthread_mutex_lock(&p->lock);
    p->jobs = realloc(p->jobs, (p->added + 1) * sizeof *p->jobs);
    p->jobs[p->added++] = (struct job){task, argument};
    pthread_mutex_unlock(&p->lock);
    sem_post(&p->ready);
}

void pool_wait(struct pool *p)
{
    pthread_mutex_lock(&p->lock);
    while (p->done < p->added)
        pthread_cond_wait(&p->finished, &p->lock);
    pthread_mutex_unlock(&p->lock);
}

void pool_destroy(struct pool *p)
{
    pool_wait(p);
    for (int i = 0; i < p->workers; i++)
        pool_submit(p, NULL, NULL);
    for (int i = 0; i < p->workers; i++)
        pthread_join(p->threads[i], NULL);
    free(p->threads);
    free(p->jobs);
    free(p);
}
