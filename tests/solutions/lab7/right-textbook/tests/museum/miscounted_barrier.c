/* Built with: scenes/rounds.c */
#include "scenes/rounds.h"

enum { ARRIVAL };

static int arrivals;

static int next_multiple(int number)
{
    return (number / PARTIES + 1) * PARTIES;
}

void meet(void)
{
    monitor_enter(&monitor);
    int goal = next_multiple(arrivals);
    arrivals++;
    cond_broadcast(&monitor.cv[ARRIVAL]);
    while (arrivals < goal)
        cond_wait(&monitor.cv[ARRIVAL]);
    monitor_leave(&monitor);
}
