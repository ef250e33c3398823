#include "room.h"

static void admit_writer(struct room *room)
{
    if (room->writers_waiting > 0) {
        room->writers_waiting--;
        room->writing = true;
        cond_signal(&room->monitor.cv[MAY_WRITE]);
    }
}

void mesa_start_read(struct room *room)
{
    monitor_enter(&room->monitor);
    if (room->writing || room->writers_waiting > 0) {
        room->writes_done++; /* here, the number of waiting readers */
        cond_wait(&room->monitor.cv[MAY_READ]);
    } else {
        room->readers++;
    }
    monitor_leave(&room->monitor);
}

void mesa_end_read(struct room *room)
{
    monitor_enter(&room->monitor);
    if (--room->readers == 0)
        admit_writer(room);
    monitor_leave(&room->monitor);
}

void mesa_start_write(struct room *room)
{
    monitor_enter(&room->monitor);
    if (room->writing || room->readers > 0) {
        room->writers_waiting++;
        cond_wait(&room->monitor.cv[MAY_WRITE]);
    } else {
        room->writing = true;
    }
    monitor_leave(&room->monitor);
}

void mesa_end_write(struct room *room)
{
    monitor_enter(&room->monitor);
    room->writing = false;
    room->readers = room->writes_done;
    room->writes_done = 0;
    cond_broadcast(&room->monitor.cv[MAY_READ]);
    if (room->readers == 0)
        admit_writer(room);
    monitor_leave(&room->monitor);
}
