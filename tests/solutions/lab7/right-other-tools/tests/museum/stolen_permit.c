/* Built with: scenes/permits.c */
#include "scenes/permits.h"

enum { POSITIVE };

static int value;

static int tickets;

void permit_take(void)
{
    monitor_enter(&monitor);
    int mine = ++tickets;
    while (value < mine)
        cond_wait(&monitor.cv[POSITIVE]);
    monitor_leave(&monitor);
}

void permit_give(void)
{
    monitor_enter(&monitor);
    value++;
    cond_broadcast(&monitor.cv[POSITIVE]);
    monitor_leave(&monitor);
}
