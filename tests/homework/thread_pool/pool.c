/* A thread pool.
 * MISTAKE: a worker goes home when the pool closes, though tasks are left. */
#include "pool.h"

#include <stdlib.h>

static task_t *next_task(pool_t *pool)
{
    pthread_mutex_lock(&pool->mutex);
    while (pool->list == NULL && !pool->closing)
        pthread_cond_wait(&pool->work, &pool->mutex);

    task_t *task = pool->list;

#ifdef MISTAKE
    if (pool->closing)
        task = NULL;
#endif
    if (task != NULL)
        pool->list = task->next;
    pthread_mutex_unlock(&pool->mutex);
    return task;
}

static void *worker(void *pool)
{
    task_t *task;

    while ((task = next_task(pool)) != NULL) {
        task->function(task->argument);
        free(task);
    }
    return NULL;
}

pool_t *pool_create(void)
{
    pool_t *pool = calloc(1, sizeof(pool_t));

    pthread_mutex_init(&pool->mutex, NULL);
    pthread_cond_init(&pool->work, NULL);
    for (int i = 0; i < WORKERS; i++)
        pthread_create(&pool->workers[i], NULL, worker, pool);
    return pool;
}

void pool_submit(pool_t *pool, void (*function)(int), int argument)
{
    task_t *task = malloc(sizeof(task_t));

    task->function = function;
    task->argument = argument;
    pthread_mutex_lock(&pool->mutex);
    task->next = pool->list;
    pool->list = task;
    pthread_mutex_unlock(&pool->mutex);
    pthread_cond_signal(&pool->work); /* outside the lock, which is allowed */
}

void pool_destroy(pool_t *pool)
{
    pthread_mutex_lock(&pool->mutex);
    pool->closing = 1;
    pthread_cond_broadcast(&pool->work);
    pthread_mutex_unlock(&pool->mutex);
    for (int i = 0; i < WORKERS; i++)
        pthread_join(pool->workers[i], NULL);
    pthread_mutex_destroy(&pool->mutex);
    pthread_cond_destroy(&pool->work);
    free(pool);
}
