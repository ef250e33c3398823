#include "pool.h"

#include <pthread.h>
#include <stdlib.h>
#include <unwritten.h>

struct pool {
    int workers;
};

struct pool *pool_create(int workers)
{
    NOT_WRITTEN_YET(workers);
}

void pool_submit(struct pool *pool, void (*task)(void *), void *argument)
{
    NOT_WRITTEN_YET(pool, task, argument);
}

void pool_wait(struct pool *pool)
{
    NOT_WRITTEN_YET(pool);
}

void pool_destroy(struct pool *pool)
{
    NOT_WRITTEN_YET(pool);
}
