#include "../../../user/classics/philosophers/harness.h"
#include "rivals.h"

static semaphore_t forks[SEATS_MAX], footman;
static int seats;

static void lay_table(int count, int admitted, int forks_in_each_place)
{
    seats = count;
    sem_init(&footman, admitted);
    for (int i = 0; i < seats; i++)
        sem_init(&forks[i], forks_in_each_place);
}

static void pick_up(int seat)
{
    down(&footman);
    down(&forks[seat]);
    crowd_stumble();
    down(&forks[(seat + 1) % seats]);
}

static void put_down(int seat)
{
    up(&forks[seat]);
    up(&forks[(seat + 1) % seats]);
    up(&footman);
}

#define RIVAL(name, admitted, forks_in_each_place)                                                 \
    static void name##_init(int count, enum discipline discipline)                                 \
    {                                                                                              \
        (void)discipline;                                                                          \
        lay_table(count, admitted, forks_in_each_place);                                           \
    }                                                                                              \
    static const struct dining name = {                                                            \
        {#name, NO_MONITOR, destroy_nothing}, name##_init, pick_up, put_down};

RIVAL(all_but_one, count - 1, 1)
RIVAL(one_diner, 1, 1)
RIVAL(left_first, count, 1)
RIVAL(shared_forks, count, 2)

const struct rival dining_rivals[] = {
    {&philosophers, &all_but_one.solution},
    {&philosophers, &one_diner.solution},
    {&philosophers, &left_first.solution},
    {&philosophers, &shared_forks.solution},
    {0},
};
