#include "room.h"

void mesa_start_read(struct room *room)
{
    monitor_enter(&room->monitor);
    if (room->writing || room->writers_waiting > 0) {
        unsigned seen = room->writes_done;
        while (room->writes_done == seen)
            cond_wait(&room->monitor.cv[MAY_READ]);
    }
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
    room->writers_waiting++;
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
        cond_broadcast(&room->monitor.cv[MAY_READ]);
    else
        cond_signal(&room->monitor.cv[MAY_WRITE]);
    monitor_leave(&room->monitor);
}
