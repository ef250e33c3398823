/* Five philosophers eat MEALS times each. All reach for the fork with the lower number first. */
#include <assert.h>
#include <pthread.h>

#ifndef MEALS
#define MEALS 1
#endif

enum { SEATS = 5 };

static struct fork {
    pthread_mutex_t lock;
    int uses;
} forks[SEATS];

static void eat_with(struct fork *lower, struct fork *higher)
{
    pthread_mutex_lock(&lower->lock);
    pthread_mutex_lock(&higher->lock);
    lower->uses++;
    higher->uses++;
    pthread_mutex_unlock(&higher->lock);
    pthread_mutex_unlock(&lower->lock);
}

static void *philosopher(void *left_fork)
{
    struct fork *left = left_fork;

    for (int meal = 0; meal < MEALS; meal++) {
        if (left == &forks[SEATS - 1])
            eat_with(&forks[0], left);
        else
            eat_with(left, left + 1);
    }
    return NULL;
}

int main(void)
{
    pthread_t philosophers[SEATS];

    for (int i = 0; i < SEATS; i++)
        pthread_mutex_init(&forks[i].lock, NULL);
    for (int i = 0; i < SEATS; i++)
        pthread_create(&philosophers[i], NULL, philosopher, &forks[i]);
    for (int i = 0; i < SEATS; i++)
        pthread_join(philosophers[i], NULL);
    for (int i = 0; i < SEATS; i++)
        assert(forks[i].uses == 2 * MEALS);
    return 0;
}
