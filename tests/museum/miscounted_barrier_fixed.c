/* The goal comes from the count before this arrival, so all of one round have the same goal. */
/* Built with: scenes/rounds.c */
#include "scenes/rounds.h"

enum { ARRIVAL /* arrivals has grown */ };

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
