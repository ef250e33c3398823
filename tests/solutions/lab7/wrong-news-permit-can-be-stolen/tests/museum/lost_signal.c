/* Built with: scenes/news.c */
#include "scenes/news.h"

static semaphore_t guard, wake;
static int waiters;

void news_init(void)
{
    sem_init(&guard, 1);
    sem_init(&wake, 0);
}

void news_destroy(void)
{
    sync_destroy(&guard);
    sync_destroy(&wake);
}

void news_wait(mutex_t *lock)
{
    down(&guard);
    waiters++;
    up(&guard);
    mutex_unlock(lock);
    down(&wake);
    mutex_lock(lock);
}

void news_signal_all(void)
{
    down(&guard);
    for (; waiters > 0; waiters--) {
        up(&wake);
    }
    up(&guard);
}
