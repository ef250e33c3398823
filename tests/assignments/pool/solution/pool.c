#include "pool.h"

#include <pthread.h>
#include <stdbool.h>
#include <stdlib.h>

struct job {
    void (*task)(void *);
    void *argument;
    struct job *next;
};

struct pool {
    pthread_mutex_t lock; /* guards the fields up to `closing` */
    pthread_cond_t work;  /* first || closing */
    pthread_cond_t idle;  /* unfinished == 0 */
    struct job *first, *last;
    int unfinished; /* queued or running */
    bool closing;
    int workers;
    pthread_t threads[];
};

/* Returns NULL once the pool closes. */
static struct job *take(struct pool *pool)
{
    pthread_mutex_lock(&pool->lock);
    while (!pool->first && !pool->closing)
        pthread_cond_wait(&pool->work, &pool->lock);
    struct job *job = pool->first;
    if (job)
        pool->first = job->next;
    pthread_mutex_unlock(&pool->lock);
    return job;
}

static void *work(void *argument)
{
    struct pool *pool = argument;

    for (struct job *job; (job = take(pool)); free(job)) {
        job->task(job->argument);
        pthread_mutex_lock(&pool->lock);
        if (--pool->unfinished == 0)
            pthread_cond_broadcast(&pool->idle);
        pthread_mutex_unlock(&pool->lock);
    }
    return NULL;
}

struct pool *pool_create(int workers)
{
    struct pool *pool = malloc(sizeof *pool + workers * sizeof(pthread_t));

    *pool = (struct pool){.lock = PTHREAD_MUTEX_INITIALIZER,
                          .work = PTHREAD_COND_INITIALIZER,
                          .idle = PTHREAD_COND_INITIALIZER,
                          .workers = workers};
    for (int i = 0; i < workers; i++)
        pthread_create(&pool->threads[i], NULL, work, pool);
    return pool;
}

void pool_submit(struct pool *pool, void (*task)(void *), void *argument)
{
    struct job *job = malloc(sizeof *job);

    *job = (struct job){task, argument, NULL};
    pthread_mutex_lock(&pool->lock);
    if (pool->first)
        pool->last->next = job;
    else
        pool->first = job;
    pool->last = job;
    pool->unfinished++;
    pthread_cond_signal(&pool->work);
    pthread_mutex_unlock(&pool->lock);
}

void pool_wait(struct pool *pool)
{
    pthread_mutex_lock(&pool->lock);
    while (pool->unfinished > 0)
        pthread_cond_wait(&pool->idle, &pool->lock);
    pthread_mutex_unlock(&pool->lock);
}

void pool_destroy(struct pool *pool)
{
    pool_wait(pool); /* until then a task may submit another, which may need any of the workers */
    pthread_mutex_lock(&pool->lock);
    pool->closing = true;
    pthread_cond_broadcast(&pool->work);
    pthread_mutex_unlock(&pool->lock);
    for (int i = 0; i < pool->workers; i++)
        pthread_join(pool->threads[i], NULL);
    free(pool);
}
