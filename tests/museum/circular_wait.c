/* Dining philosophers, with a mutex for each fork. */
/* Built with: scenes/table.c */
#include "scenes/table.h"

#include <mutex.h>

static const char *const names[SEATS_MAX] = {"fork0", "fork1", "fork2", "fork3"};
static mutex_t forks[SEATS_MAX];
static int fork_count;

void table_lay(int seats)
{
    fork_count = seats;
    for (int i = 0; i < fork_count; i++) {
        mutex_init(&forks[i], MUTEX_PLAIN);
        sync_set_name(&forks[i], names[i]);
    }
}

void table_clear(void)
{
    for (int i = 0; i < fork_count; i++)
        sync_destroy(&forks[i]);
}

void pick_up(int seat)
{
    int left = seat, right = (seat + 1) % fork_count;

    mutex_lock(&forks[left]);
    mutex_lock(&forks[right]);
}

void put_down(int seat)
{
    int left = seat, right = (seat + 1) % fork_count;

    mutex_unlock(&forks[right]);
    mutex_unlock(&forks[left]);
}
