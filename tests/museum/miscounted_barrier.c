/* A cyclic barrier that never needs resetting: it counts every arrival there has been. */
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
    arrivals++;
    int goal = next_multiple(arrivals);
    cond_broadcast(&monitor.cv[ARRIVAL]);
    while (arrivals < goal)
        cond_wait(&monitor.cv[ARRIVAL]);
    monitor_leave(&monitor);
}
