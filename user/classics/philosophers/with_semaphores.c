/* Dining philosophers with a semaphore for each fork.
 *
 * If everyone took the left fork first, all could hold one and wait for the next. Here everyone
 * takes the fork with the lower number first. A philosopher then only waits for a higher fork than
 * any it holds, so the waiting cannot go round in a circle. */
#include "dining.h"

#include <format.h>

/* LAB 3 7 begins */
static int seats;
static semaphore_t forks[SEATS_MAX]; /* seat i uses forks i and i + 1; 1 means on the table */

static void init(int count, enum discipline discipline)
{
    (void)discipline;
    seats = count;
    for (int i = 0; i < seats; i++) {
        char name[NAME_SIZE];

        snprintf(name, sizeof name, "fork %d", i);
        sem_init(&forks[i], 1);
        sync_set_name(&forks[i], name);
    }
}

static void pick_up(int seat)
{
    int left = seat, right = (seat + 1) % seats;

    down(&forks[left < right ? left : right]);
    down(&forks[left < right ? right : left]);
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
/* LAB 3 7 ends */

const struct dining dining_with_semaphores = {
    {"semaphore", NO_MONITOR, destroy}, init, pick_up, put_down};
