/* Built with: scenes/news.c */
#include "scenes/news.h"

static semaphore_t guard;
static struct listener {
    semaphore_t bell;
    struct listener *next;
} * listeners;

void news_init(void)
{
    sem_init(&guard, 1);
}

void news_destroy(void)
{
    sync_destroy(&guard);
}

void news_wait(mutex_t *lock)
{
    struct listener me;
    sem_init(&me.bell, 0);
    down(&guard);
    me.next = listeners;
    listeners = &me;
    up(&guard);
    mutex_unlock(lock);
    down(&me.bell);
    down(&guard); /* the signaller has finished with `me` */
    up(&guard);
    sync_destroy(&me.bell);
    mutex_lock(lock);
}

void news_signal_all(void)
{
    down(&guard);
    for (; listeners != NULL; listeners = listeners->next)
        up(&listeners->bell);
    up(&guard);
}
