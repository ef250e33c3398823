/* The barrier, against its specification. */
#include <linearize/specs/barrier.h>
#include <scenes.h>

static barrier_t barriers[2];

static void create(int parties, int kind)
{
    for (int i = 0; i < 2; i++)
        barrier_init(JUNK(&barriers[i]), parties, kind);
}

static int call(const struct request *request)
{
    barrier_t *barrier = &barriers[request->object];

    return barrier_wait(barrier, request->timeout);
}

static void destroy(void)
{
    for (int i = 0; i < 2; i++)
        sync_destroy(&barriers[i]);
}

static const struct subject subject = {&barrier_spec, create, call, destroy, .has_twin = true};

#define BARRIER(kind, ...)                                                                         \
    SCENES(&subject, .variant = (kind), .smallest = 1, .small = 3, __VA_ARGS__)

CHECK(barrier_releases_each_round_and_tells_the_last, "scenes bound=1 points=2")
{
    BARRIER(BARRIER_CYCLIC, .threads = 4, .length = 5, .together = 2, .walks = 12, .largest = 20,
            .crowd = 20);
}

CHECK(barrier_one_shot_opens_once_and_stays_open, "scenes bound=1")
{
    BARRIER(BARRIER_ONE_SHOT, .threads = 4, .length = 3, .together = 2, .impatient = 1, .walks = 6);
}

CHECK(barrier_waiter_that_gives_up_withdraws_its_arrival, "scenes bound=0")
{
    BARRIER(BARRIER_CYCLIC, .threads = 4, .length = 5, .together = 1, .impatient = 2);
}

CHECK(barrier_giving_up_splits_no_round_in_a_race, "scenes bound=1 points=2")
{
    BARRIER(BARRIER_CYCLIC, .threads = 4, .length = 4, .together = 2, .impatient = 1, .walks = 30,
            .largest = 6, .crowd = 8);
}

CHECK(barrier_kill_splits_no_round, "scenes")
{
    BARRIER(BARRIER_CYCLIC, .threads = 4, .impatient = 1, .kills = true, .walks = 16);
}
