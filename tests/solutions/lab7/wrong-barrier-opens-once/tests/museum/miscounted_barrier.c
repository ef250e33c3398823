/* Built with: scenes/rounds.c */
#include "scenes/rounds.h"

enum { ARRIVAL };

static int arrivals;

void meet(void)
{
    monitor_enter(&monitor);
    arrivals++;
    cond_broadcast(&monitor.cv[ARRIVAL]);
    while (arrivals < PARTIES)
        cond_wait(&monitor.cv[ARRIVAL]);
    monitor_leave(&monitor);
}
