/* Built with: scenes/full_buffer.c */
#include "scenes/buffer.h"

enum { ROOM, ITEM };

static int ring[SLOTS];
static unsigned puts_done, takes_done;

void put(int item)
{
    monitor_enter(&monitor);
    while (puts_done - takes_done == SLOTS)
        cond_wait(&monitor.cv[ROOM]);
    ring[puts_done++ % SLOTS] = item;
    cond_broadcast(&monitor.cv[ITEM]);
    monitor_leave(&monitor);
}

int take(void)
{
    monitor_enter(&monitor);
    while (puts_done == takes_done)
        cond_wait(&monitor.cv[ITEM]);
    int item = ring[takes_done++ % SLOTS];
    cond_broadcast(&monitor.cv[ROOM]);
    monitor_leave(&monitor);
    return item;
}
