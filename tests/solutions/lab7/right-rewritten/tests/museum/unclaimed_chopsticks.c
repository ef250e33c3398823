/* Built with: scenes/table.c */
#include "scenes/table.h"

static int chopsticks;

void table_lay(int seats)
{
    chopsticks = seats;
}

void table_clear(void)
{
    chopsticks = 0;
}

static enum { THINKING, HUNGRY, EATING } state[SEATS_MAX];

static void test(int seat)
{
    if (state[seat] == HUNGRY && state[(seat + 1) % chopsticks] != EATING &&
        state[(seat + chopsticks - 1) % chopsticks] != EATING) {
        state[seat] = EATING;
        cond_signal(&monitor.cv[seat]);
    }
}

void pick_up(int seat)
{
    monitor_enter(&monitor);
    state[seat] = HUNGRY;
    test(seat);
    if (state[seat] != EATING)
        cond_wait(&monitor.cv[seat]);
    monitor_leave(&monitor);
}

void put_down(int seat)
{
    monitor_enter(&monitor);
    state[seat] = THINKING;
    test((seat + 1) % chopsticks);
    test((seat + chopsticks - 1) % chopsticks);
    monitor_leave(&monitor);
}
