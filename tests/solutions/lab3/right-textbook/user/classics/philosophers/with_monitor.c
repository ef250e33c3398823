#include "dining.h"

static monitor_t m;
static int seats;
static enum { THINKING, HUNGRY, EATING } state[SEATS_MAX];

static void test(int seat)
{
    if (state[seat] == HUNGRY && state[(seat + seats - 1) % seats] != EATING &&
        state[(seat + 1) % seats] != EATING) {
        state[seat] = EATING;
        cond_signal(&m.cv[seat]);
    }
}

static void init(int count, enum discipline discipline)
{
    seats = count;
    for (int i = 0; i < seats; i++)
        state[i] = THINKING;
    monitor_init_as(&m, seats, discipline);
}

static void pick_up(int seat)
{
    monitor_enter(&m);
    state[seat] = HUNGRY;
    test(seat);
    if (state[seat] != EATING)
        cond_wait(&m.cv[seat]);
    monitor_leave(&m);
}

static void put_down(int seat)
{
    monitor_enter(&m);
    state[seat] = THINKING;
    test((seat + seats - 1) % seats);
    test((seat + 1) % seats);
    monitor_leave(&m);
}

static void destroy(void)
{
    sync_destroy(&m);
}

const struct dining dining_with_monitor = {
    {"monitor", UNDER(SIGNAL_URGENT), destroy}, init, pick_up, put_down};
