/* Built with: scenes/news.c */
#include "scenes/news.h"

#include <event.h>

static event_t signals;

void news_init(void)
{
    event_init(&signals, EVENT_RESETTABLE);
}

void news_destroy(void)
{
    sync_destroy(&signals);
}

void news_wait(mutex_t *lock)
{
    event_reset(&signals);
    mutex_unlock(lock);
    event_wait(&signals, FOREVER);
    mutex_lock(lock);
}

void news_signal_all(void)
{
    event_pulse_all(&signals);
}
