/* Each of THREADS threads passes once through one mutex: THREADS! different schedules. */
#include <assert.h>
#include <pthread.h>

#ifndef THREADS
#define THREADS 5
#endif

static pthread_mutex_t turnstile = PTHREAD_MUTEX_INITIALIZER;
static int passed;

static void *visitor(void *result)
{
    pthread_mutex_lock(&turnstile);
    passed++;
    pthread_mutex_unlock(&turnstile);
    return result;
}

int main(void)
{
    pthread_t visitors[THREADS];

    for (int i = 0; i < THREADS; i++)
        pthread_create(&visitors[i], NULL, visitor, NULL);
    for (int i = 0; i < THREADS; i++)
        pthread_join(visitors[i], NULL);
    assert(passed == THREADS);
    return 0;
}
