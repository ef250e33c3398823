/* An automatic monitor: a waiter gives a guard, and nobody has to signal. */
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
    while (!guard())
        cond_wait(&monitor.cv[CHANGED]);
}
