#include "buffer.h"

enum { CHANGED, CONDITIONS };

static monitor_t m;
static int capacity, used;

static void init(int slots, enum discipline discipline)
{
    capacity = slots;
    used = 0;
    monitor_init_as(&m, CONDITIONS, discipline);
}

static void put(int item)
{
    monitor_enter(&m);
    if (used == capacity)
        cond_wait(&m.cv[CHANGED]);
    ring_store(item);
    used++;
    cond_signal(&m.cv[CHANGED]);
    monitor_leave(&m);
}

static int take(void)
{
    monitor_enter(&m);
    if (used == 0)
        cond_wait(&m.cv[CHANGED]);
    int item = ring_fetch();
    used--;
    cond_signal(&m.cv[CHANGED]);
    monitor_leave(&m);
    return item;
}

static void destroy(void)
{
    sync_destroy(&m);
}

const struct buffer buffer_with_monitor = {
    {"monitor", UNDER(SIGNAL_URGENT), destroy}, init, put, take};
