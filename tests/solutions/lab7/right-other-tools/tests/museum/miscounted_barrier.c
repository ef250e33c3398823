/* Built with: scenes/rounds.c */
#include "scenes/rounds.h"

enum { ARRIVAL };

static int arrivals;

static int passes;

void meet(void)
{
    monitor_enter(&monitor);
    if (++arrivals == PARTIES) {
        arrivals = 0;
        passes += PARTIES - 1;
        cond_broadcast(&monitor.cv[ARRIVAL]);
    } else {
        do
            cond_wait(&monitor.cv[ARRIVAL]);
        while (passes == 0);
        passes--;
    }
    monitor_leave(&monitor);
}
