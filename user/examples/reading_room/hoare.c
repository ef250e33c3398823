/* Hoare's style. A signal is a promise: the waiter runs at once and finds what the signaller saw,
 * so each wait is under an `if`. There is no broadcast, so each reader lets in the next. */
#include "room.h"

void hoare_start_read(struct room *room)
{
    monitor_enter(&room->monitor);
    if (room->writing || cond_has_waiters(&room->monitor.cv[MAY_WRITE]))
        cond_wait(&room->monitor.cv[MAY_READ]);
    room->readers++;
    cond_signal(&room->monitor.cv[MAY_READ]);
    monitor_leave(&room->monitor);
}

void hoare_end_read(struct room *room)
{
    monitor_enter(&room->monitor);
    if (--room->readers == 0)
        cond_signal(&room->monitor.cv[MAY_WRITE]);
    monitor_leave(&room->monitor);
}

void hoare_start_write(struct room *room)
{
    monitor_enter(&room->monitor);
    if (room->writing || room->readers > 0)
        cond_wait(&room->monitor.cv[MAY_WRITE]);
    room->writing = true;
    monitor_leave(&room->monitor);
}

void hoare_end_write(struct room *room)
{
    monitor_enter(&room->monitor);
    room->writing = false;
    if (cond_has_waiters(&room->monitor.cv[MAY_READ]))
        cond_signal(&room->monitor.cv[MAY_READ]);
    else
        cond_signal(&room->monitor.cv[MAY_WRITE]);
    monitor_leave(&room->monitor);
}
