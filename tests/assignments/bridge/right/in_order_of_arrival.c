/* Cars queue at one gate, whichever way they go. */
#include "bridge.h"

#include <pthread.h>
#include <stdlib.h>

struct bridge {
    pthread_mutex_t lock;
    pthread_cond_t moved;
    int room, cars, heading, tickets, serving;
};

struct bridge *bridge_create(int capacity)
{
    struct bridge *b = calloc(1, sizeof *b);

    pthread_mutex_init(&b->lock, NULL);
    pthread_cond_init(&b->moved, NULL);
    b->room = capacity;
    return b;
}

void bridge_arrive(struct bridge *b, enum direction direction)
{
    pthread_mutex_lock(&b->lock);
    int ticket = b->tickets++;
    while (ticket != b->serving || b->cars == b->room || (b->cars && b->heading != (int)direction))
        pthread_cond_wait(&b->moved, &b->lock);
    b->serving++;
    b->cars++;
    b->heading = direction;
    pthread_cond_broadcast(&b->moved);
    pthread_mutex_unlock(&b->lock);
}

void bridge_leave(struct bridge *b, enum direction direction)
{
    pthread_mutex_lock(&b->lock);
    b->cars--;
    pthread_mutex_unlock(&b->lock);
    pthread_cond_broadcast(&b->moved);
}

void bridge_destroy(struct bridge *b)
{
    pthread_cond_destroy(&b->moved);
    pthread_mutex_destroy(&b->lock);
    free(b);
}
