/* A lock that threads of three priorities depend on. */
/* Built with: scenes/bus.c */
#include "scenes/bus.h"

static semaphore_t bus;

void bus_init(void)
{
    sem_init(&bus, 1);
    sync_set_name(&bus, "bus");
}

void bus_destroy(void)
{
    sync_destroy(&bus);
}

void bus_lock(void)
{
    down(&bus);
}

void bus_unlock(void)
{
    up(&bus);
}
