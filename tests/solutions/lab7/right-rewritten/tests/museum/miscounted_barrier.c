/* Built with: scenes/rounds.c */
#include "scenes/rounds.h"

enum { ARRIVAL };

static int arrivals;

static unsigned generation;

void meet(void)
{
    monitor_enter(&monitor);
    unsigned mine = generation;
    if (++arrivals == PARTIES) {
        arrivals = 0;
        generation++;
        cond_broadcast(&monitor.cv[ARRIVAL]);
    }
    while (mine == generation)
        cond_wait(&monitor.cv[ARRIVAL]);
    monitor_leave(&monitor);
}
