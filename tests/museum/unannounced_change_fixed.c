/* A wait lets others in just as leaving does, so it too announces what the caller changed. */
/* Built with: scenes/cafe.c */
#include "scenes/cafe.h"

enum { CHANGED /* the state may have changed */ };

void enter(void)
{
    monitor_enter(&monitor);
}

void leave(void)
{
    cond_broadcast(&monitor.cv[CHANGED]);
    monitor_leave(&monitor);
}

void await(bool (*guard)(void))
{
    cond_broadcast(&monitor.cv[CHANGED]); /* not in the loop: a recheck changes nothing */
    while (!guard())
        cond_wait(&monitor.cv[CHANGED]);
}
