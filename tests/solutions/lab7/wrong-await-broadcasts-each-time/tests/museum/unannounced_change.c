/* Built with: scenes/cafe.c */
#include "scenes/cafe.h"

enum { CHANGED };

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
    while (!guard()) {
        cond_broadcast(&monitor.cv[CHANGED]);
        cond_wait(&monitor.cv[CHANGED]);
    }
}
