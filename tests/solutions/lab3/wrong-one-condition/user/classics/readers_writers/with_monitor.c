#include "room.h"

enum { MAY_READ, MAY_WRITE, CONDITIONS };

static monitor_t m;
static int readers, writing;

static void init(enum discipline discipline)
{
    readers = 0;
    writing = 0;
    monitor_init_as(&m, CONDITIONS, discipline);
}

static void start_read(void)
{
    monitor_enter(&m);
    readers++;
    if (writing)
        cond_wait(&m.cv[MAY_READ]);
    cond_signal(&m.cv[MAY_READ]);
    monitor_leave(&m);
}

static void end_read(void)
{
    monitor_enter(&m);
    if (--readers == 0)
        cond_signal(&m.cv[MAY_WRITE]);
    monitor_leave(&m);
}

static void start_write(void)
{
    monitor_enter(&m);
    if (writing || readers > 0)
        cond_wait(&m.cv[MAY_WRITE]);
    writing = 1;
    monitor_leave(&m);
}

static void end_write(void)
{
    monitor_enter(&m);
    writing = 0;
    cond_signal(&m.cv[readers > 0 ? MAY_READ : MAY_WRITE]);
    monitor_leave(&m);
}

static void destroy(void)
{
    sync_destroy(&m);
}

const struct room room_with_monitor = {{"monitor", UNDER(SIGNAL_URGENT), destroy},
                                       READERS_FIRST,
                                       init,
                                       start_read,
                                       end_read,
                                       start_write,
                                       end_write};
