#include "bridge.h"

#include <pthread.h>
#include <stdbool.h>
#include <stdlib.h>

/* Invariant: 0 <= cars <= capacity. */
struct bridge {
    pthread_mutex_t lock;   /* guards the fields below */
    pthread_cond_t changed; /* may_cross, for either direction */
    int capacity, cars;
    int waiting[2];
    enum direction latest; /* of the car that got on last */
};

struct bridge *bridge_create(int capacity)
{
    struct bridge *bridge = malloc(sizeof *bridge);

    *bridge = (struct bridge){.lock = PTHREAD_MUTEX_INITIALIZER,
                              .changed = PTHREAD_COND_INITIALIZER,
                              .capacity = capacity};
    return bridge;
}

static bool may_cross(const struct bridge *bridge, enum direction direction)
{
    if (direction != bridge->latest)
        return bridge->cars == 0;
    return bridge->cars < bridge->capacity && bridge->waiting[!direction] == 0;
}

void bridge_arrive(struct bridge *bridge, enum direction direction)
{
    pthread_mutex_lock(&bridge->lock);
    bridge->waiting[direction]++;
    while (!may_cross(bridge, direction))
        pthread_cond_wait(&bridge->changed, &bridge->lock);
    bridge->waiting[direction]--;
    bridge->cars++;
    bridge->latest = direction;
    pthread_mutex_unlock(&bridge->lock);
}

void bridge_leave(struct bridge *bridge, enum direction direction)
{
    (void)direction;
    pthread_mutex_lock(&bridge->lock);
    bridge->cars--;
    pthread_cond_broadcast(&bridge->changed);
    pthread_mutex_unlock(&bridge->lock);
}

void bridge_destroy(struct bridge *bridge)
{
    free(bridge);
}
