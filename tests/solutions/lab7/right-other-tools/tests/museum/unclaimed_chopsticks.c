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

static int hungry;

void pick_up(int seat)
{
    int left = seat, right = (seat + 1) % chopsticks;
    monitor_enter(&monitor);
    hungry++;
    while (taken[left] || taken[right])
        cond_wait(&monitor.cv[0]);
    hungry--;
    taken[left] = taken[right] = true;
    monitor_leave(&monitor);
}

void put_down(int seat)
{
    int left = seat, right = (seat + 1) % chopsticks;
    monitor_enter(&monitor);
    taken[left] = taken[right] = false;
    for (int n = hungry; n > 0; n--)
        cond_signal(&monitor.cv[0]);
    monitor_leave(&monitor);
}
