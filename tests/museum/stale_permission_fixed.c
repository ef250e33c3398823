/* Each waiter checks again that it is safe to go in. A reader gives way to waiting writers only
 * once: in a loop, it would refuse the turn that a writer had just given it. */
/* Built with: scenes/library.c */
#include "scenes/library.h"

enum { MAY_READ /* !writing */, MAY_WRITE /* !writing && readers == 0 */ };

static int readers;
static bool writing;

void start_read(void)
{
    monitor_enter(&monitor);
    if (cond_has_waiters(&monitor.cv[MAY_WRITE]))
        cond_wait(&monitor.cv[MAY_READ]);
    while (writing)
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
    while (writing || readers > 0)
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
