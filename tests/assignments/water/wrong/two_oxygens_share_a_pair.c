/* Each oxygen collects two hydrogens. Two oxygens can get one each, and then both wait. */
#include "water.h"

#include <pthread.h>
#include <semaphore.h>
#include <stdlib.h>

struct water {
    sem_t here, chosen, table;
    pthread_barrier_t bonded;
};

struct water *water_create(void)
{
    struct water *w = malloc(sizeof *w);

    sem_init(&w->here, 0, 0);
    sem_init(&w->chosen, 0, 0);
    sem_init(&w->table, 0, 1);
    pthread_barrier_init(&w->bonded, NULL, 3);
    return w;
}

void water_hydrogen(struct water *w, void (*bond)(void))
{
    sem_post(&w->here);
    sem_wait(&w->chosen);
    bond();
    pthread_barrier_wait(&w->bonded);
}

void water_oxygen(struct water *w, void (*bond)(void))
{
    sem_wait(&w->here);
    sem_wait(&w->here);
    sem_wait(&w->table);
    sem_post(&w->chosen);
    sem_post(&w->chosen);
    bond();
    pthread_barrier_wait(&w->bonded);
    sem_post(&w->table);
}

void water_destroy(struct water *w)
{
    free(w);
}
