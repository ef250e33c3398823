/* A new reader stays out while a writer waits, so the readers inside can only become fewer. */
/* Built with: scenes/busy_library.c */
#include "scenes/library.h"

enum { CHANGED };

static int inside; /* how many readers, or -1 for a writer */
static int writers_waiting;

void start_read(void)
{
    monitor_enter(&monitor);
    while (inside < 0 || writers_waiting > 0)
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
    writers_waiting++;
    while (inside != 0)
        cond_wait(&monitor.cv[CHANGED]);
    writers_waiting--;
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
