/* Built with: scenes/cafe.c */
#include "scenes/cafe.h"

enum { CHANGED };

static bool changed;

void enter(void)
{
    monitor_enter(&monitor);
    changed = true;
}

void leave(void)
{
    changed = false;
    cond_broadcast(&monitor.cv[CHANGED]);
    monitor_leave(&monitor);
}

void await(bool (*guard)(void))
{
    while (!guard()) {
        if (changed)
            cond_broadcast(&monitor.cv[CHANGED]);
        changed = false;
        cond_wait(&monitor.cv[CHANGED]);
    }
    changed = true;
}
