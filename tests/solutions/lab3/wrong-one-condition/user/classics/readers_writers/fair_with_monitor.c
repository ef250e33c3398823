#include "room.h"

enum { CHANGED, CONDITIONS };

static monitor_t m;
static int readers, writing, next, serving;

static void init(enum discipline discipline)
{
    readers = 0;
    writing = 0;
    next = 0;
    serving = 0;
    monitor_init_as(&m, CONDITIONS, discipline);
}

static void start_read(void)
{
    monitor_enter(&m);
    int mine = next++;
    while (mine != serving || writing)
        cond_wait_ranked(&m.cv[CHANGED], mine, FOREVER);
    readers++;
    serving++;
    cond_signal(&m.cv[CHANGED]);
    monitor_leave(&m);
}

static void end_read(void)
{
    monitor_enter(&m);
    readers--;
    cond_signal(&m.cv[CHANGED]);
    monitor_leave(&m);
}

static void start_write(void)
{
    monitor_enter(&m);
    int mine = next++;
    while (mine != serving || writing || readers > 0)
        cond_wait_ranked(&m.cv[CHANGED], mine, FOREVER);
    writing = 1;
    serving++;
    monitor_leave(&m);
}

static void end_write(void)
{
    monitor_enter(&m);
    writing = 0;
    cond_signal(&m.cv[CHANGED]);
    monitor_leave(&m);
}

static void destroy(void)
{
    sync_destroy(&m);
}

const struct room fair_room_with_monitor = {{"fair_monitor", UNDER(SIGNAL_URGENT), destroy},
                                            NOBODY_STARVES,
                                            init,
                                            start_read,
                                            end_read,
                                            start_write,
                                            end_write};
