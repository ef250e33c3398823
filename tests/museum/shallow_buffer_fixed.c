/* Each item that is counted has a cell of its own. */
/* Built with: scenes/stream.c */
#include "scenes/buffer.h"

enum { NOT_FULL /* count < SLOTS */, NOT_EMPTY /* count > 0 */ };

static int contents[SLOTS];
static int oldest, count;

void put(int item)
{
    monitor_enter(&monitor);
    if (count == SLOTS)
        cond_wait(&monitor.cv[NOT_FULL]);
    contents[(oldest + count) % SLOTS] = item;
    count++;
    cond_signal(&monitor.cv[NOT_EMPTY]);
    monitor_leave(&monitor);
}

int take(void)
{
    monitor_enter(&monitor);
    if (count == 0)
        cond_wait(&monitor.cv[NOT_EMPTY]);
    int item = contents[oldest];
    oldest = (oldest + 1) % SLOTS;
    count--;
    cond_signal(&monitor.cv[NOT_FULL]);
    monitor_leave(&monitor);
    return item;
}
