/* Two readers wait for the paper. There is one signal, so one wait each must be enough. */
/* Built with: stage.c */
#include "news.h"

static mutex_t lock;
static bool printed; /* guarded by the lock */

static void reader(void)
{
    mutex_lock(&lock);
    if (!printed)
        news_wait(&lock);
    assert(printed);
    mutex_unlock(&lock);
}

void scene(void)
{
    mutex_init(&lock, MUTEX_PLAIN);
    sync_set_name(&lock, "lock");
    news_init();
    stage_start("ada", reader);
    stage_start("ben", reader);
    mutex_lock(&lock);
    printed = true;
    news_signal_all();
    mutex_unlock(&lock);
    stage_join_all();
    news_destroy();
    sync_destroy(&lock);
}
