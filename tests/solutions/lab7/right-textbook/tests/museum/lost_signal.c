/* Built with: scenes/news.c */
#include "scenes/news.h"

#include <condition.h>

static condition_t news;

void news_init(void)
{
    condition_init(&news, CONDITION_PLAIN);
}

void news_destroy(void)
{
    sync_destroy(&news);
}

void news_wait(mutex_t *lock)
{
    condition_wait(&news, lock, FOREVER);
}

void news_signal_all(void)
{
    condition_signal_all(&news);
}
