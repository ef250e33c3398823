/* Signals are counted. A waiter reads the count while it has the mutex, so it misses none. */
/* Built with: scenes/news.c */
#include "scenes/news.h"

#include <atomic_counter.h>

static atomic_counter_t signals;

void news_init(void)
{
    counter_init(&signals, 0);
    sync_set_name(&signals, "signals");
}

void news_destroy(void)
{
    sync_destroy(&signals);
}

void news_wait(mutex_t *lock)
{
    int seen = counter_get(&signals);

    mutex_unlock(lock);
    counter_wait_above(&signals, seen, FOREVER);
    mutex_lock(lock);
}

void news_signal_all(void)
{
    counter_increment(&signals);
}
