/* Built with: scenes/rounds.c */
#include "scenes/rounds.h"

enum { ARRIVAL };

static int arrivals;

static bool sense;

void meet(void)
{
    monitor_enter(&monitor);
    bool goal = !sense;
    if (++arrivals == PARTIES) {
        arrivals = 0;
        sense = goal;
    }
    while (sense != goal)
        cond_wait(&monitor.cv[ARRIVAL]);
    cond_signal(&monitor.cv[ARRIVAL]);
    monitor_leave(&monitor);
}
