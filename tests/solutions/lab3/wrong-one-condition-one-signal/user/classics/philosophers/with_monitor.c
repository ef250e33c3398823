#include "dining.h"

static monitor_t m;
static int seats;
static bool eating[SEATS_MAX];

static bool may_eat(int seat)
{
    return !eating[(seat + seats - 1) % seats] && !eating[(seat + 1) % seats];
}

static void init(int count, enum discipline discipline)
{
    seats = count;
    for (int i = 0; i < seats; i++)
        eating[i] = false;
    monitor_init_as(&m, 1, discipline);
}

static void pick_up(int seat)
{
    monitor_enter(&m);
    while (!may_eat(seat))
        cond_wait(&m.cv[0]);
    eating[seat] = true;
    monitor_leave(&m);
}

static void put_down(int seat)
{
    monitor_enter(&m);
    eating[seat] = false;
    cond_signal(&m.cv[0]);
    monitor_leave(&m);
}

static void destroy(void)
{
    sync_destroy(&m);
}

const struct dining dining_with_monitor = {
    {"monitor", UNDER(SIGNAL_URGENT), destroy}, init, pick_up, put_down};
