/* Built with: scenes/stream.c */
#include "scenes/buffer.h"

enum { NOT_FULL, NOT_EMPTY };

static int count;

static int items[SLOTS];

void put(int item)
{
    monitor_enter(&monitor);
    if (count == SLOTS)
        cond_wait(&monitor.cv[NOT_FULL]);
    items[count++] = item;
    cond_signal(&monitor.cv[NOT_EMPTY]);
    monitor_leave(&monitor);
}

int take(void)
{
    monitor_enter(&monitor);
    if (count == 0)
        cond_wait(&monitor.cv[NOT_EMPTY]);
    int item = items[--count];
    cond_signal(&monitor.cv[NOT_FULL]);
    monitor_leave(&monitor);
    return item;
}
