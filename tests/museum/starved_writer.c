/* Readers and writers, where no writer may be kept out for long. */
/* Built with: scenes/busy_library.c */
#include "scenes/library.h"

enum { CHANGED };

static int inside; /* how many readers, or -1 for a writer */

void start_read(void)
{
    monitor_enter(&monitor);
    while (inside < 0)
        cond_wait(&monitor.cv[CHANGED]);
    inside++;
    monitor_leave(&monitor);
}

void end_read(void)
{
    monitor_enter(&monitor);
    if (--inside == 0)
        cond_broadcast(&monitor.cv[CHANGED]);
    monitor_leave(&monitor);
}

void start_write(void)
{
    monitor_enter(&monitor);
    while (inside != 0)
        cond_wait(&monitor.cv[CHANGED]);
    inside = -1;
    monitor_leave(&monitor);
}

void end_write(void)
{
    monitor_enter(&monitor);
    inside = 0;
    cond_broadcast(&monitor.cv[CHANGED]);
    monitor_leave(&monitor);
}
