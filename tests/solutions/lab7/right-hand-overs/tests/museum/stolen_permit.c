/* Built with: scenes/permits.c */
#include "scenes/permits.h"

enum { POSITIVE };

static int value;

void permit_take(void)
{
    monitor_enter(&monitor);
    if (value > 0)
        value--;
    else
        cond_wait(&monitor.cv[POSITIVE]);
    monitor_leave(&monitor);
}

void permit_give(void)
{
    monitor_enter(&monitor);
    if (cond_has_waiters(&monitor.cv[POSITIVE]))
        cond_signal(&monitor.cv[POSITIVE]);
    else
        value++;
    monitor_leave(&monitor);
}
