/* One producer and two consumers share a ring.
 * MISTAKE: a consumer waits with `if`. */
#include <assert.h>
#include <pthread.h>
#include <stdio.h>

#define SIZE 2

int ring[SIZE], in, out, count;
pthread_mutex_t m = PTHREAD_MUTEX_INITIALIZER;
pthread_cond_t not_empty = PTHREAD_COND_INITIALIZER, not_full = PTHREAD_COND_INITIALIZER;

void put(int item)
{
    pthread_mutex_lock(&m);
    while (count == SIZE)
        pthread_cond_wait(&not_full, &m);
    ring[in++ % SIZE] = item;
    count++;
    pthread_cond_signal(&not_empty);
    pthread_mutex_unlock(&m);
}

void *consumer(void *result)
{
    pthread_mutex_lock(&m);
#ifdef MISTAKE
    if (count == 0)
        pthread_cond_wait(&not_empty, &m);
#else
    while (count == 0)
        pthread_cond_wait(&not_empty, &m);
#endif
    *(int *)result = ring[out++ % SIZE];
    count--;
    pthread_cond_signal(&not_full);
    pthread_mutex_unlock(&m);
    return result;
}

int main(void)
{
    pthread_t c1, c2;
    int first, second;

    pthread_create(&c1, NULL, consumer, &first);
    pthread_create(&c2, NULL, consumer, &second);
    put(1);
    put(2);
    pthread_join(c1, NULL);
    pthread_join(c2, NULL);
    printf("got %d and %d\n", first, second);
    assert(first + second == 3);
    return 0;
}
