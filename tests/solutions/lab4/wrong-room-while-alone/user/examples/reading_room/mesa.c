#include "room.h"

void mesa_start_read(struct room *room)
{
    monitor_enter(&room->monitor);
    while (room->writing || room->writers_waiting > 0)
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
    cond_broadcast(&room->monitor.cv[MAY_READ]);
    cond_signal(&room->monitor.cv[MAY_WRITE]);
    monitor_leave(&room->monitor);
}
