#include "bridge.h"

#include <pthread.h>
#include <stdlib.h>
#include <unwritten.h>

struct bridge {
    int capacity;
};

struct bridge *bridge_create(int capacity)
{
    NOT_WRITTEN_YET(capacity);
}

void bridge_arrive(struct bridge *bridge, enum direction direction)
{
    NOT_WRITTEN_YET(bridge, direction);
}

void bridge_leave(struct bridge *bridge, enum direction direction)
{
    NOT_WRITTEN_YET(bridge, direction);
}

void bridge_destroy(struct bridge *bridge)
{
    NOT_WRITTEN_YET(bridge);
}
