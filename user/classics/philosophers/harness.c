#include "harness.h"
#include "../common/actor.h"
#include "../common/picture.h"

#include <format.h>

enum { SEATS, MEALS };

static const struct dining *dining;
static int seats;

/* Atomic, because a wrong solution does not protect it; and relaxed, so that it does not order
 * anything on a wrong solution's behalf. */
static bool eating[SEATS_MAX];

static void set_up(void)
{
    dining = container_of(trial.solution, struct dining, solution);
    seats = trial.sizes[SEATS];
    dining->init(seats, trial.discipline);
}

static void start_eating(int seat)
{
    dining->pick_up(seat);
    __atomic_store_n(&eating[seat], true, __ATOMIC_RELAXED);
    for (int side = -1; side <= 1; side += 2) {
        int neighbour = (seat + seats + side) % seats;
        expect(!__atomic_load_n(&eating[neighbour], __ATOMIC_RELAXED),
               "the neighbours in seats %d and %d eat at once", seat, neighbour);
    }
}

static void stop_eating(int seat)
{
    __atomic_store_n(&eating[seat], false, __ATOMIC_RELAXED);
    dining->put_down(seat);
}

static const char *const names[] = {"plato", "hypatia", "laozi",    "hume",
                                    "kant",  "arendt",  "avicenna", "weil"};

static const struct role philosopher = {
    .name = "philosopher",
    .names = names,
    .name_count = ARRAY_SIZE(names),
    .enter = start_eating,
    .leave = stop_eating,
    .resting = "thinks",
    .waiting = "is hungry",
    .inside = "eats",
    .early_rest = 110,
    .late_rest = 110,
    .stay = 120,
};

/* One philosopher eats, and then a second wants to. */
static void stage_pair(int first, int second)
{
    bool neighbours = (first + 1) % seats == second || (second + 1) % seats == first;
    struct actor pair[2];

    actor_arrive(&pair[0], &philosopher, first);
    expect(actor_is_inside(&pair[0]), "seat %d has to wait though nobody eats", first);
    actor_arrive(&pair[1], &philosopher, second);
    expect(neighbours || actor_is_inside(&pair[1]),
           "seat %d has to wait while only seat %d eats, which is not its neighbour", second,
           first);
    actors_dismiss(&pair[0], 1);
    expect(actor_is_inside(&pair[1]), "seat %d still waits after seat %d has put its forks down",
           second, first);
    actors_dismiss(&pair[1], 1);
}

/* Tries each seat with the two on its left and the two on its right. */
void only_neighbours_wait(void)
{
    for (int first = 0; first < seats; first++)
        for (int distance = 1; distance < seats; distance++)
            if (distance <= 2 || distance >= seats - 2)
                stage_pair(first, (first + distance) % seats);
}

void everyone_dines(void)
{
    struct group table = {&philosopher, seats, seats * trial.sizes[MEALS]};
    int most = crowd_run(&table, 1, draw_table);

    snprintf(trial.summary, sizeof trial.summary, "%d ate %d meals, up to %d at once", seats,
             table.rounds, most);
}

const struct classic philosophers = {
    .name = "philosophers",
    .solutions = {&dining_with_semaphores.solution, &dining_with_monitor.solution},
    .sizes = {[SEATS] = {"seats", 2, SEATS_MAX, PICTURE_WORKERS_MAX, {5, 5, 3}},
              [MEALS] = {"meals", 1, 1000000, 1000000, {20, 4, 1}}},
    .set_up = set_up,
    .staged = {only_neighbours_wait},
    .crowd = everyone_dines,
};
