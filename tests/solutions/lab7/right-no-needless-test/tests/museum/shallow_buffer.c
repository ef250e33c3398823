/* Built with: scenes/stream.c */
#include "scenes/buffer.h"

enum { NOT_FULL, NOT_EMPTY };

static int count;

static int line[SLOTS];

void put(int item)
{
    monitor_enter(&monitor);
    while (count == SLOTS)
        cond_wait(&monitor.cv[NOT_FULL]);
    line[count++] = item;
    cond_signal(&monitor.cv[NOT_EMPTY]);
    monitor_leave(&monitor);
}

int take(void)
{
    monitor_enter(&monitor);
    while (count == 0)
        cond_wait(&monitor.cv[NOT_EMPTY]);
    int item = line[0];
    count--;
    for (int i = 0; i < count; i++)
        line[i] = line[i + 1];
    cond_signal(&monitor.cv[NOT_FULL]);
    monitor_leave(&monitor);
    return item;
}
