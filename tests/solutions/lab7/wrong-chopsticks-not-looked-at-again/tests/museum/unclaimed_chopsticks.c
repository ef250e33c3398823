/* Built with: scenes/table.c */
#include "scenes/table.h"

static int chopsticks;
static bool taken[SEATS_MAX];

void table_lay(int seats)
{
    chopsticks = seats;
}

void table_clear(void)
{
    chopsticks = 0;
}

void pick_up(int seat)
{
    int left = seat, right = (seat + 1) % chopsticks;
    monitor_enter(&monitor);
    if (taken[left])
        cond_wait(&monitor.cv[left]);
    if (taken[right])
        cond_wait(&monitor.cv[right]);
    taken[left] = taken[right] = true;
    monitor_leave(&monitor);
}

void put_down(int seat)
{
    int left = seat, right = (seat + 1) % chopsticks;

    monitor_enter(&monitor);
    taken[left] = taken[right] = false;
    cond_signal(&monitor.cv[left]);
    cond_signal(&monitor.cv[right]);
    monitor_leave(&monitor);
}
