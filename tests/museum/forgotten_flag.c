/* A buffer with one slot. */
/* Built with: scenes/stream.c */
#include "scenes/buffer.h"

enum { EMPTIED /* !full */, FILLED /* full */ };

static int slot;
static bool full;

void put(int item)
{
    monitor_enter(&monitor);
    if (full)
        cond_wait(&monitor.cv[EMPTIED]);
    slot = item;
    cond_signal(&monitor.cv[FILLED]);
    monitor_leave(&monitor);
}

int take(void)
{
    monitor_enter(&monitor);
    if (!full)
        cond_wait(&monitor.cv[FILLED]);
    int item = slot;
    full = false;
    cond_signal(&monitor.cv[EMPTIED]);
    monitor_leave(&monitor);
    return item;
}
