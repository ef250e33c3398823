/* A mutex knows its owner, and lends it the priority of those who wait. */
/* Built with: scenes/bus.c */
#include "scenes/bus.h"

#include <mutex.h>

static mutex_t bus;

void bus_init(void)
{
    mutex_init(&bus, MUTEX_PLAIN);
    sync_set_name(&bus, "bus");
}

void bus_destroy(void)
{
    sync_destroy(&bus);
}

void bus_lock(void)
{
    mutex_lock(&bus);
}

void bus_unlock(void)
{
    mutex_unlock(&bus);
}
