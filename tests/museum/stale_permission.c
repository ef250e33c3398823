/* Readers and writers who take turns, so that neither side starves. */
/* Built with: scenes/library.c */
#include "scenes/library.h"

enum { MAY_READ /* !writing */, MAY_WRITE /* !writing && readers == 0 */ };

static int readers;
static bool writing;

void start_read(void)
{
    monitor_enter(&monitor);
    if (writing || cond_has_waiters(&monitor.cv[MAY_WRITE]))
        cond_wait(&monitor.cv[MAY_READ]);
    readers++;
    cond_signal(&monitor.cv[MAY_READ]); /* each reader lets in the next */
    monitor_leave(&monitor);
}

void end_read(void)
{
    monitor_enter(&monitor);
    if (--readers == 0)
        cond_signal(&monitor.cv[MAY_WRITE]);
    monitor_leave(&monitor);
}

void start_write(void)
{
    monitor_enter(&monitor);
    if (writing || readers > 0)
        cond_wait(&monitor.cv[MAY_WRITE]);
    writing = true;
    monitor_leave(&monitor);
}

void end_write(void)
{
    monitor_enter(&monitor);
    writing = false;
    cond_signal(&monitor.cv[cond_has_waiters(&monitor.cv[MAY_READ]) ? MAY_READ : MAY_WRITE]);
    monitor_leave(&monitor);
}
