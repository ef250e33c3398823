/* Two bakers each put ITEMS loaves on a shelf that holds two, and two customers each take as many.
 * The shelf has a mutex and two conditions. */
#include <assert.h>
#include <pthread.h>
#include <stdbool.h>

#ifndef ITEMS
#define ITEMS 2
#endif

enum { PLACES = 2, THREADS = 4 };

static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
static pthread_cond_t not_full = PTHREAD_COND_INITIALIZER, not_empty = PTHREAD_COND_INITIALIZER;
static bool has_loaf[PLACES];
static int baked, sold;

static void *baker(void *result)
{
    for (int left = ITEMS; left > 0; left--) {
        pthread_mutex_lock(&lock);
        while (baked - sold == PLACES)
            pthread_cond_wait(&not_full, &lock);
        has_loaf[baked++ % PLACES] = true;
        pthread_cond_signal(&not_empty);
        pthread_mutex_unlock(&lock);
    }
    return result;
}

static void *customer(void *result)
{
    for (int left = ITEMS; left > 0; left--) {
        pthread_mutex_lock(&lock);
        while (baked == sold)
            pthread_cond_wait(&not_empty, &lock);
        assert(has_loaf[sold % PLACES]);
        has_loaf[sold++ % PLACES] = false;
        pthread_cond_signal(&not_full);
        pthread_mutex_unlock(&lock);
    }
    return result;
}

int main(void)
{
    void *(*const parts[THREADS])(void *) = {baker, baker, customer, customer};
    pthread_t threads[THREADS];

    for (int i = 0; i < THREADS; i++)
        pthread_create(&threads[i], NULL, parts[i], NULL);
    for (int i = 0; i < THREADS; i++)
        pthread_join(threads[i], NULL);
    assert(sold == baked);
    return 0;
}
