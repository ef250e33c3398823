/* Built with: scenes/permits.c */
#include "scenes/permits.h"

enum { POSITIVE };

static int value;

void permit_take(void)
{
    monitor_enter(&monitor);
    while (value == 0)
        cond_wait(&monitor.cv[POSITIVE]);
    value--;
    monitor_leave(&monitor);
}

void permit_give(void)
{
    monitor_enter(&monitor);
    if (value++ == 0)
        cond_signal(&monitor.cv[POSITIVE]);
    monitor_leave(&monitor);
}
