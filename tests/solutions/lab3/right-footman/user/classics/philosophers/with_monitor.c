#include "dining.h"

static monitor_t m;
static int seats;
static int free_forks[SEATS_MAX];

static void init(int count, enum discipline discipline)
{
    seats = count;
    for (int i = 0; i < seats; i++)
        free_forks[i] = 2;
    monitor_init_as(&m, seats, discipline);
}

static void pick_up(int seat)
{
    monitor_enter(&m);
    if (free_forks[seat] < 2)
        cond_wait(&m.cv[seat]);
    free_forks[(seat + seats - 1) % seats]--;
    free_forks[(seat + 1) % seats]--;
    monitor_leave(&m);
}

static void put_down(int seat)
{
    int left = (seat + seats - 1) % seats, right = (seat + 1) % seats;
    monitor_enter(&m);
    free_forks[left]++;
    free_forks[right]++;
    if (free_forks[left] == 2)
        cond_signal(&m.cv[left]);
    if (free_forks[right] == 2)
        cond_signal(&m.cv[right]);
    monitor_leave(&m);
}

static void destroy(void)
{
    sync_destroy(&m);
}

const struct dining dining_with_monitor = {
    {"monitor", UNDER(SIGNAL_URGENT), destroy}, init, pick_up, put_down};
