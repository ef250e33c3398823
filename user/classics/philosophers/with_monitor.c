/* Dining philosophers with a monitor. Each takes both forks in one step or none, so nobody holds a
 * fork while waiting. (Two neighbours who take turns can still keep a philosopher hungry.)
 *
 * Invariant: no two neighbours are EATING, and whoever is HUNGRY has a neighbour that is.
 * Condition i: state[i] == EATING. */
#include "dining.h"

/* LAB 3 7 begins */
static monitor_t table; /* guards `state` */
static enum { THINKING, HUNGRY, EATING } state[SEATS_MAX];
static int seats;

static void init(int count, enum discipline discipline)
{
    seats = count;
    for (int i = 0; i < seats; i++)
        state[i] = THINKING;
    monitor_init_as(&table, seats, discipline);
    sync_set_name(&table, "table");
}

static int left_of(int seat)
{
    return (seat + seats - 1) % seats;
}

static int right_of(int seat)
{
    return (seat + 1) % seats;
}

static void serve_if_possible(int seat)
{
    if (state[seat] == HUNGRY && state[left_of(seat)] != EATING &&
        state[right_of(seat)] != EATING) {
        state[seat] = EATING;
        cond_signal(&table.cv[seat]);
    }
}

static void pick_up(int seat)
{
    monitor_enter(&table);
    state[seat] = HUNGRY;
    serve_if_possible(seat);
    if (state[seat] != EATING) /* `if` will do even under Mesa: nobody else can undo EATING */
        cond_wait(&table.cv[seat]);
    monitor_leave(&table);
}

static void put_down(int seat)
{
    monitor_enter(&table);
    state[seat] = THINKING;
    serve_if_possible(left_of(seat));
    serve_if_possible(right_of(seat));
    monitor_leave(&table);
}

static void destroy(void)
{
    sync_destroy(&table);
}
/* LAB 3 7 ends */

/* LAB 3 7 has: enum { RIGHT_UNDER = UNDER(SIGNAL_URGENT) }; */
enum { RIGHT_UNDER = UNDER_ANY & ~UNDER(SIGNAL_AND_RETURN) }; /* put_down may signal twice */

const struct dining dining_with_monitor = {
    {"monitor", RIGHT_UNDER, destroy}, init, pick_up, put_down};
