#ifndef POOL_H
#define POOL_H

#include <pthread.h>

#define WORKERS 2

typedef struct task {
    void (*function)(int);
    int argument;
    struct task *next;
} task_t;

typedef struct {
    pthread_t workers[WORKERS];
    pthread_mutex_t mutex;
    pthread_cond_t work;
    task_t *list;
    int closing;
} pool_t;

pool_t *pool_create(void);
void pool_submit(pool_t *pool, void (*function)(int), int argument);

/* Returns when every task has run. */
void pool_destroy(pool_t *pool);

#endif
