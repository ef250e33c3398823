#include "dining.h"

static semaphore_t forks[SEATS_MAX], table;
static int seats;

static void init(int count, enum discipline discipline)
{
    (void)discipline;
    seats = count;
    for (int i = 0; i < seats; i++)
        sem_init(&forks[i], 1);
    sem_init(&table, 1);
}

static void pick_up(int seat)
{
    down(&table);
    down(&forks[seat]);
    down(&forks[(seat + 1) % seats]);
    up(&table);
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
    sync_destroy(&table);
}

const struct dining dining_with_semaphores = {
    {"semaphore", NO_MONITOR, destroy}, init, pick_up, put_down};
