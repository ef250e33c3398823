/* A condition for a mutex, made from an event. */
/* Built with: scenes/news.c */
#include "scenes/news.h"

#include <event.h>

static event_t signals;

void news_init(void)
{
    event_init(&signals, EVENT_AUTOMATIC);
    sync_set_name(&signals, "signals");
}

void news_destroy(void)
{
    sync_destroy(&signals);
}

void news_wait(mutex_t *lock)
{
    mutex_unlock(lock);
    event_wait(&signals, FOREVER);
    mutex_lock(lock);
}

void news_signal_all(void)
{
    event_pulse_all(&signals);
}
