/* Peterson's lock, on C11 atomics.
 * MISTAKE: a thread gives the turn away before it raises its flag. */
#include <assert.h>
#include <pthread.h>
#include <sched.h>
#include <stdatomic.h>
#include <stdbool.h>

atomic_bool flag[2];
atomic_int turn;
int counter;

void lock(int me)
{
    int other = 1 - me;

#ifdef MISTAKE
    turn = other;
    flag[me] = true;
#else
    flag[me] = true;
    turn = other;
#endif
    while (flag[other] && turn == other)
        sched_yield();
}

void unlock(int me)
{
    flag[me] = false;
}

void *worker(void *arg)
{
    int me = *(int *)arg;

    lock(me);
    counter++;
    unlock(me);
    return NULL;
}

int main(void)
{
    pthread_t a, b;
    int zero = 0, one = 1;

    pthread_create(&a, NULL, worker, &zero);
    pthread_create(&b, NULL, worker, &one);
    pthread_join(a, NULL);
    pthread_join(b, NULL);
    assert(counter == 2);
    return 0;
}
