/* Built with: ../../museum/lost_signal[_fixed].c ../../museum/scenes/news.c */
#include "../../museum/scenes/news.h"

#include <linearize/specs/condition.h>
#include <scenes.h>

static mutex_t lock;

static void create(int size, int variant)
{
    (void)size, (void)variant;
    mutex_init(&lock, MUTEX_PLAIN);
    news_init();
}

static int call(const struct request *request)
{
    if (request->kind == LOCK)
        return mutex_lock(&lock);
    if (request->kind == UNLOCK)
        return mutex_unlock(&lock);
    if (request->kind == WAIT)
        news_wait(&lock);
    else
        news_signal_all();
    return 0;
}

static const struct subject subject = {&condition_spec, create, call, .destroy = news_destroy};

CHECK(repair_lost_signal, "scenes bound=1")
{
    SCENES(&subject, "lock unlock wait signal_all", .threads = 3, .length = 5, .together = 3,
           .walks = 30, .crowd = 8);
}
