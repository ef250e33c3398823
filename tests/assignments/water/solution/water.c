#include "water.h"

#include <pthread.h>
#include <semaphore.h>
#include <stdlib.h>

/* A table has two places for hydrogen and one for oxygen, so any three at it make a molecule. */
struct water {
    sem_t hydrogen_places, oxygen_places;
    pthread_barrier_t all_three;
};

struct water *water_create(void)
{
    struct water *water = malloc(sizeof *water);

    sem_init(&water->hydrogen_places, 0, 2);
    sem_init(&water->oxygen_places, 0, 1);
    pthread_barrier_init(&water->all_three, NULL, 3);
    return water;
}

static void take_part(struct water *water, sem_t *places, void (*bond)(void))
{
    sem_wait(places);
    pthread_barrier_wait(&water->all_three);
    bond();
    pthread_barrier_wait(&water->all_three);
    sem_post(places);
}

void water_hydrogen(struct water *water, void (*bond)(void))
{
    take_part(water, &water->hydrogen_places, bond);
}

void water_oxygen(struct water *water, void (*bond)(void))
{
    take_part(water, &water->oxygen_places, bond);
}

void water_destroy(struct water *water)
{
    sem_destroy(&water->hydrogen_places);
    sem_destroy(&water->oxygen_places);
    pthread_barrier_destroy(&water->all_three);
    free(water);
}
