/* A pool of threads that run tasks. Any thread may submit a task, and so may a task.
 *
 * 1. Each task runs once, on one of the pool's own threads. Workers take them in order.
 * 2. At most `workers` tasks run at once, and none stays in the queue while a worker is idle.
 * 3. pool_submit never waits for a task: the queue has no limit.
 * 4. pool_wait returns when no task is queued or running. Several threads may be in it.
 * 5. pool_destroy lets all tasks finish, even those submitted meanwhile, and joins the workers. */
#pragma once

struct pool;

struct pool *pool_create(int workers);

void pool_submit(struct pool *pool, void (*task)(void *), void *argument);

/* No task calls these two, and only tasks use the pool once pool_destroy has been called. */
void pool_wait(struct pool *pool);
void pool_destroy(struct pool *pool);
