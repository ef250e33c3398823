/* Mesa's style. A signal is a hint: others may get in before the waiter does, so each wait is in a
 * loop, and whose turn it is must be written in the state, where the waiter can check it. */
#include "room.h"

/* LAB 4 begins */
void mesa_start_read(struct room *room)
{
    monitor_enter(&room->monitor);
    unsigned on_arrival = room->writes_done; /* we give way to waiting writers for one write */
    while (room->writing || (room->writers_waiting > 0 && room->writes_done == on_arrival))
        cond_wait(&room->monitor.cv[MAY_READ]);
    room->readers++;
    monitor_leave(&room->monitor);
}

void mesa_end_read(struct room *room)
{
    monitor_enter(&room->monitor);
    if (--room->readers == 0)
        cond_signal(&room->monitor.cv[MAY_WRITE]);
    monitor_leave(&room->monitor);
}

void mesa_start_write(struct room *room)
{
    monitor_enter(&room->monitor);
    room->writers_waiting++; /* cond_has_waiters would miss a writer on its way back in */
    while (room->writing || room->readers > 0)
        cond_wait(&room->monitor.cv[MAY_WRITE]);
    room->writers_waiting--;
    room->writing = true;
    monitor_leave(&room->monitor);
}

void mesa_end_write(struct room *room)
{
    monitor_enter(&room->monitor);
    room->writing = false;
    room->writes_done++;
    if (cond_has_waiters(&room->monitor.cv[MAY_READ]))
        cond_broadcast(&room->monitor.cv[MAY_READ]); /* the last of them will signal a writer */
    else
        cond_signal(&room->monitor.cv[MAY_WRITE]);
    monitor_leave(&room->monitor);
}
/* LAB 4 ends */
