/* Built with: scenes/stream.c */
#include "scenes/buffer.h"

enum { NOT_FULL, NOT_EMPTY };

static int contents;
static int count;

static int behind;

void put(int item)
{
    monitor_enter(&monitor);
    if (count == SLOTS)
        cond_wait(&monitor.cv[NOT_FULL]);
    *(count++ == 0 ? &contents : &behind) = item;
    cond_signal(&monitor.cv[NOT_EMPTY]);
    monitor_leave(&monitor);
}

int take(void)
{
    monitor_enter(&monitor);
    if (count == 0)
        cond_wait(&monitor.cv[NOT_EMPTY]);
    int item = contents;
    contents = behind;
    count--;
    cond_signal(&monitor.cv[NOT_FULL]);
    monitor_leave(&monitor);
    return item;
}
