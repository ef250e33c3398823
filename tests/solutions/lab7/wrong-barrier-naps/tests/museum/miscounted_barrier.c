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
    int goal = next_multiple(arrivals++);
    while (arrivals < goal)
        cond_wait_timed(&monitor.cv[ARRIVAL], timeout_in(MILLISECOND));
    monitor_leave(&monitor);
}
