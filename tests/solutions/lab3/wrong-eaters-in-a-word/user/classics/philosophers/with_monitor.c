#include "dining.h"

static monitor_t m;
static int seats;
static unsigned eating;

static unsigned bit(int seat)
{
    return 1u << seat % 32;
}

static void init(int count, enum discipline discipline)
{
    seats = count;
    eating = 0;
    monitor_init_as(&m, seats, discipline);
}

static void pick_up(int seat)
{
    monitor_enter(&m);
    while (eating & (bit((seat + seats - 1) % seats) | bit((seat + 1) % seats)))
        cond_wait(&m.cv[seat]);
    eating |= bit(seat);
    monitor_leave(&m);
}

static void put_down(int seat)
{
    monitor_enter(&m);
    eating &= ~bit(seat);
    cond_signal(&m.cv[(seat + seats - 1) % seats]);
    cond_signal(&m.cv[(seat + 1) % seats]);
    monitor_leave(&m);
}

static void destroy(void)
{
    sync_destroy(&m);
}

const struct dining dining_with_monitor = {
    {"monitor", UNDER(SIGNAL_URGENT), destroy}, init, pick_up, put_down};
