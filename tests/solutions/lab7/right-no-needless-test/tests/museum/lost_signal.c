/* Built with: scenes/news.c */
#include "scenes/news.h"

static monitor_t desk;
static unsigned edition;

void news_init(void)
{
    monitor_init_as(&desk, 1, SIGNAL_AND_CONTINUE);
}

void news_destroy(void)
{
    sync_destroy(&desk);
}

void news_wait(mutex_t *lock)
{
    monitor_enter(&desk);
    unsigned seen = edition;
    mutex_unlock(lock);
    while (edition == seen)
        cond_wait(&desk.cv[0]);
    monitor_leave(&desk);
    mutex_lock(lock);
}

void news_signal_all(void)
{
    monitor_enter(&desk);
    edition++;
    cond_broadcast(&desk.cv[0]);
    monitor_leave(&desk);
}
