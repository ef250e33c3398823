/* The kinds of choice that version 2 of the tokens brought. See cases.h. */
#include "cases.h"
#include <pthread.h>
#include <stdio.h>
#include <stdlib.h>
#include <time.h>
#include <unistd.h>

static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
static int flags[2], saw[2], total, waiting;

static void add_in_two_halves(int amount)
{
    pthread_mutex_lock(&lock);
    int old = total;
    pthread_mutex_unlock(&lock);
    pthread_mutex_lock(&lock);
    total = old + amount;
    pthread_mutex_unlock(&lock);
}

static int some(void)
{
    return rand() % 5;
}

static void *napper(void *unused)
{
    sleep(rand() % 3);
    usleep(some());
    add_in_two_halves(1 + rand() % 1);
    return unused;
}

static void *latecomer(void *unused)
{
    time_t start = time(NULL);
    add_in_two_halves(0);
    assert(time(NULL) - start < 60);
    return unused;
}

static void *greeter(void *side)
{
    __atomic_store_n(&flags[(long)side], 1, __ATOMIC_RELEASE);
    saw[(long)side] = __atomic_load_n(&flags[!side], __ATOMIC_ACQUIRE);
    return NULL;
}

static void *exchanger(void *side)
{
    int free = 0;
    assert(__atomic_compare_exchange_n(&flags[(long)side], &free, 1, 1, 5, 5));
    return NULL;
}

static void *taker(void *unused)
{
    for (;;) {
        while (__atomic_exchange_n(&waiting, 1, __ATOMIC_SEQ_CST))
            continue;
        puts("in");
        STORE(waiting, 0);
    }
    return unused;
}

int main(int argc, char **argv)
{
    pthread_t threads[2];

    srand(time(NULL));
    for (long i = 0; i < 2; i++)
        pthread_create(&threads[i], NULL,
                       CASE("naps")     ? napper
                       : CASE("leap")   ? latecomer
                       : CASE("buffer") ? greeter
                       : CASE("weak")   ? exchanger
                                        : taker,
                       (void *)i);
    for (int i = 0; i < 2; i++)
        pthread_join(threads[i], NULL);
    assert(CASE("naps") ? total == 2 : saw[0] || saw[1] || !CASE("buffer"));
}
