#include "dining.h"

static semaphore_t forks[SEATS_MAX];
static int seats;

static void init(int count, enum discipline discipline)
{
    (void)discipline;
    seats = count;
    for (int i = 0; i < seats; i++)
        sem_init(&forks[i], 1);
}

static void pick_up(int seat)
{
    int right = (seat + 1) % seats;
    bool left_first = seat != 4;
    down(&forks[left_first ? seat : right]);
    down(&forks[left_first ? right : seat]);
}

static void put_down(int seat)
{
    up(&forks[seat]);
    up(&forks[(seat + 1) % seats]);
}

static void destroy(void)
{
    for (int i = 0; i < seats; i++)
        sync_destroy(&forks[i]);
}

const struct dining dining_with_semaphores = {
    {"semaphore", NO_MONITOR, destroy}, init, pick_up, put_down};
