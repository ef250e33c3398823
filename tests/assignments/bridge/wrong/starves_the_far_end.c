/* The first car of a convoy takes the lane, and the last gives it back: if there is a last. */
#include "bridge.h"

#include <semaphore.h>
#include <stdlib.h>

struct bridge {
    sem_t lane, room, guard[2];
    int cars[2];
};

struct bridge *bridge_create(int capacity)
{
    struct bridge *b = calloc(1, sizeof *b);

    sem_init(&b->lane, 0, 1);
    sem_init(&b->room, 0, capacity);
    sem_init(&b->guard[EAST], 0, 1);
    sem_init(&b->guard[WEST], 0, 1);
    return b;
}

void bridge_arrive(struct bridge *b, enum direction direction)
{
    sem_wait(&b->guard[direction]);
    if (b->cars[direction]++ == 0)
        sem_wait(&b->lane);
    sem_post(&b->guard[direction]);
    sem_wait(&b->room);
}

void bridge_leave(struct bridge *b, enum direction direction)
{
    sem_post(&b->room);
    sem_wait(&b->guard[direction]);
    if (--b->cars[direction] == 0)
        sem_post(&b->lane);
    sem_post(&b->guard[direction]);
}

void bridge_destroy(struct bridge *b)
{
    free(b);
}
