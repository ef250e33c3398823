/* A value that is worked out on first use, under a read/write lock.
 * MISTAKE: a thread does not look again after trading its read lock for the write lock. */
#include <assert.h>
#include <math.h>
#include <pthread.h>

static pthread_rwlock_t lock = PTHREAD_RWLOCK_INITIALIZER;
static double cached;
static int computations;

static void *look_up(void *answer)
{
    pthread_rwlock_rdlock(&lock);
    double value = cached;

    pthread_rwlock_unlock(&lock);
    if (value == 0) {
        pthread_rwlock_wrlock(&lock);
#ifndef MISTAKE
        value = cached;
#endif
        if (value == 0)
            value = cached = sqrt(81.0 * ++computations);
        pthread_rwlock_unlock(&lock);
    }
    *(double *)answer = value;
    return NULL;
}

int main(void)
{
    pthread_t clients[2];
    double answers[2];

    for (int i = 0; i < 2; i++)
        pthread_create(&clients[i], NULL, look_up, &answers[i]);
    for (int i = 0; i < 2; i++) {
        pthread_join(clients[i], NULL);
        assert(answers[i] == 9);
    }
    return 0;
}
