#include "dining.h"
#include <thread.h>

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
    for (;;) {
        down(&forks[seat]);
        if (try_down(&forks[(seat + 1) % seats]))
            return;
        up(&forks[seat]);
        thread_sleep(timeout_in(MILLISECOND));
    }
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
