/* Built with: scenes/rounds.c */
#include "scenes/rounds.h"

enum { ARRIVAL };

static int arrivals;

void meet(void)
{
    monitor_enter(&monitor);
    if (++arrivals % PARTIES == 0)
        cond_broadcast(&monitor.cv[ARRIVAL]);
    else
        cond_wait(&monitor.cv[ARRIVAL]);
    monitor_leave(&monitor);
}
