/* A barrier from a mutex and a condition, used for two rounds.
 * MISTAKE: the waiters watch the count, which a fast thread raises again, and not the round. */
#include <assert.h>
#include <pthread.h>

#define THREADS 2
#define ROUNDS  2

typedef struct {
    pthread_mutex_t lock;
    pthread_cond_t all_here;
    int count, round;
} barrier_t;

static barrier_t barrier;
static int done[ROUNDS][THREADS];

void barrier_wait(barrier_t *b)
{
    pthread_mutex_lock(&b->lock);
    int round = b->round;

    if (++b->count == THREADS) {
        b->count = 0;
        b->round = round + 1;
        pthread_cond_broadcast(&b->all_here);
    }
#ifdef MISTAKE
    while (b->count != 0)
#else
    while (b->round == round)
#endif
        pthread_cond_wait(&b->all_here, &b->lock);
    pthread_mutex_unlock(&b->lock);
}

void *work(void *arg)
{
    long me = (long)arg;

    for (int round = 0; round < ROUNDS; round++) {
        done[round][me] = 1;
        barrier_wait(&barrier);
        assert(done[round][1 - me]);
    }
    return NULL;
}

int main(void)
{
    pthread_t other;

    pthread_create(&other, NULL, work, (void *)1);
    work((void *)0);
    return pthread_join(other, NULL);
}
