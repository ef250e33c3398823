#include "room.h"

enum { TURN, FREE, CONDITIONS };

static monitor_t m;
static int readers, writing, head_waits;

static void wait_turn(void)
{
    if (head_waits)
        cond_wait(&m.cv[TURN]);
    head_waits = 1;
}

static void end_turn(void)
{
    head_waits = 0;
    cond_signal(&m.cv[TURN]);
}

static void init(enum discipline discipline)
{
    readers = 0;
    writing = 0;
    head_waits = 0;
    monitor_init_as(&m, CONDITIONS, discipline);
}

static void start_read(void)
{
    monitor_enter(&m);
    wait_turn();
    if (writing)
        cond_wait(&m.cv[FREE]);
    readers++;
    end_turn();
    monitor_leave(&m);
}

static void end_read(void)
{
    monitor_enter(&m);
    if (--readers == 0)
        cond_signal(&m.cv[FREE]);
    monitor_leave(&m);
}

static void start_write(void)
{
    monitor_enter(&m);
    wait_turn();
    if (writing || readers > 0)
        cond_wait(&m.cv[FREE]);
    writing = 1;
    end_turn();
    monitor_leave(&m);
}

static void end_write(void)
{
    monitor_enter(&m);
    writing = 0;
    cond_signal(&m.cv[FREE]);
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
