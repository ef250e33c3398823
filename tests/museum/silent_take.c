/* A ring buffer with a single condition. */
/* Built with: scenes/full_buffer.c */
#include "scenes/buffer.h"

enum { CHANGED };

static int ring[SLOTS];
static unsigned puts_done, takes_done;

void put(int item)
{
    monitor_enter(&monitor);
    while (puts_done - takes_done == SLOTS)
        cond_wait(&monitor.cv[CHANGED]);
    ring[puts_done++ % SLOTS] = item;
    cond_broadcast(&monitor.cv[CHANGED]);
    monitor_leave(&monitor);
}

int take(void)
{
    monitor_enter(&monitor);
    while (puts_done == takes_done)
        cond_wait(&monitor.cv[CHANGED]);
    int item = ring[takes_done++ % SLOTS];
    monitor_leave(&monitor);
    return item;
}
