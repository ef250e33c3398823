/* Mistakes in POSIX homework. The first argument chooses one. See cases.h. */
#include "cases.h"
#include <pthread.h>
#include <semaphore.h>
#include <stdio.h>
#include <stdlib.h>
#include <time.h>
#include <unistd.h>

pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER, forks[3];
pthread_cond_t changed = PTHREAD_COND_INITIALIZER;
pthread_rwlock_t book = PTHREAD_RWLOCK_INITIALIZER;
pthread_once_t once = PTHREAD_ONCE_INIT;
pthread_barrier_t line;
sem_t slots, items;
int stock, *note;

void run(void *(*body)(void *), int count)
{
    pthread_t threads[3];

    for (int i = 0; i < count; i++)
        pthread_create(&threads[i], NULL, body, (void *)i);
    for (int i = 0; i < count; i++)
        pthread_join(threads[i], NULL);
}

void *dine(void *seat)
{
    int i = (int)seat;

    pthread_mutex_lock(&forks[i]);
    pthread_mutex_lock(&forks[(i + 1) % 3]);
    printf("%d eats\n", i);
    pthread_mutex_unlock(&forks[(i + 1) % 3]);
    pthread_mutex_unlock(&forks[i]);
    return NULL;
}

void *wait_with_if(void *side)
{
    pthread_mutex_lock(&lock);
    if (side) {
        stock++;
        pthread_cond_signal(&changed);
    } else {
        if (stock == 0)
            pthread_cond_wait(&changed, &lock);
        assert(stock == 1);
    }
    pthread_mutex_unlock(&lock);
    return NULL;
}

void *wait_a_while(void *side)
{
    struct timespec limit = {time(NULL) + 5, 0};

    pthread_mutex_lock(&lock);
    if (side) {
        stock++;
        pthread_cond_broadcast(&changed);
    }
    while (stock == 0)
        assert(pthread_cond_timedwait(&changed, &lock, &limit) == 0);
    pthread_mutex_unlock(&lock);
    return NULL;
}

void *lock_before_wait(void *side)
{
    for (int i = 0; i < 2; i++) {
        if (side)
            pthread_mutex_lock(&lock);
        sem_wait(side ? &items : &slots);
        if (!side)
            pthread_mutex_lock(&lock);
        pthread_mutex_unlock(&lock);
        sem_post(side ? &slots : &items);
    }
    return NULL;
}

void *trust_trylock(void *side)
{
    assert(pthread_mutex_trylock(&lock) == 0);
    usleep(100);
    pthread_mutex_unlock(&lock);
    return NULL;
}

void open_shop(void)
{
    stock = 1;
}

void *upgrade(void *side)
{
    pthread_once(&once, open_shop);
    pthread_barrier_wait(&line);
    pthread_rwlock_rdlock(&book);
    int there = stock;
    pthread_rwlock_unlock(&book);
    pthread_rwlock_wrlock(&book);
    assert((stock -= there) == 0);
    pthread_rwlock_unlock(&book);
    return NULL;
}

void *free_early(void *side)
{
    if (!side) {
        sem_wait(&items);
        free(note);
        sem_post(&items);
    } else {
        sem_post(&items);
        sem_wait(&items);
        *note = 1;
        sem_post(&items);
    }
    return NULL;
}

int main(int argc, char **argv)
{
    for (int i = 0; i < 3; i++)
        pthread_mutex_init(&forks[i], NULL);
    sem_init(&slots, 0, 1);
    sem_init(&items, 0, 0);
    pthread_barrier_init(&line, NULL, 2);
    note = malloc(sizeof *note);
    if (CASE("philosophers"))
        run(dine, 3);
    if (CASE("if"))
        run(wait_with_if, 2);
    if (CASE("timedwait"))
        run(wait_a_while, 2);
    if (CASE("buffer"))
        run(lock_before_wait, 2);
    if (CASE("trylock"))
        run(trust_trylock, 2);
    if (CASE("upgrade"))
        run(upgrade, 2);
    if (CASE("freed"))
        run(free_early, 2);
    return 0;
}
