/* Each of THREADS threads looks at a lamp, before or after one more thread lights it: 2^THREADS
 * different schedules. */
#include <assert.h>
#include <pthread.h>
#include <stdatomic.h>

#ifndef THREADS
#define THREADS 5
#endif

enum { DARK = 1, LIT };

static atomic_int lamp = DARK;

static struct onlooker {
    pthread_t thread;
    int saw;
} onlookers[THREADS];

static void *light(void *result)
{
    lamp = LIT;
    return result;
}

static void *watch(void *self)
{
    ((struct onlooker *)self)->saw = lamp;
    return NULL;
}

int main(void)
{
    pthread_t lighter;

    pthread_create(&lighter, NULL, light, NULL);
    for (int i = 0; i < THREADS; i++)
        pthread_create(&onlookers[i].thread, NULL, watch, &onlookers[i]);
    for (int i = 0; i < THREADS; i++) {
        pthread_join(onlookers[i].thread, NULL);
        assert(onlookers[i].saw == DARK || onlookers[i].saw == LIT);
    }
    return pthread_join(lighter, NULL);
}
