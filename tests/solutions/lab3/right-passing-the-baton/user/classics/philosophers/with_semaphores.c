#include "dining.h"

static semaphore_t lock, may_eat[SEATS_MAX];
static int seats;
static enum { THINKING, HUNGRY, EATING } state[SEATS_MAX];

static void test(int seat)
{
    if (state[seat] == HUNGRY && state[(seat + seats - 1) % seats] != EATING &&
        state[(seat + 1) % seats] != EATING) {
        state[seat] = EATING;
        up(&may_eat[seat]);
    }
}

static void init(int count, enum discipline discipline)
{
    (void)discipline;
    seats = count;
    for (int i = 0; i < seats; i++)
        state[i] = THINKING;
    sem_init(&lock, 1);
    for (int i = 0; i < seats; i++)
        sem_init(&may_eat[i], 0);
}

static void pick_up(int seat)
{
    down(&lock);
    state[seat] = HUNGRY;
    test(seat);
    up(&lock);
    down(&may_eat[seat]);
}

static void put_down(int seat)
{
    down(&lock);
    state[seat] = THINKING;
    test((seat + seats - 1) % seats);
    test((seat + 1) % seats);
    up(&lock);
}

static void destroy(void)
{
    sync_destroy(&lock);
    for (int i = 0; i < seats; i++)
        sync_destroy(&may_eat[i]);
}

const struct dining dining_with_semaphores = {
    {"semaphore", NO_MONITOR, destroy}, init, pick_up, put_down};
