/* The solutions of the dining philosophers, against their specification. */
/* Built with: ../../../user/classics/common ../../../user/classics/philosophers */
#include "../../../user/classics/philosophers/dining.h"

#include <linearize/specs/dining.h>
#include <scenes.h>

static const struct dining *dining;

static void lay_with_semaphores(int seats, int variant)
{
    (void)variant;
    (dining = &dining_with_semaphores)->init(seats, SIGNAL_URGENT);
}

static void lay_with_monitor(int seats, int variant)
{
    (void)variant;
    (dining = &dining_with_monitor)->init(seats, SIGNAL_URGENT);
}

static int call(const struct request *request)
{
    (request->kind == PICK_UP ? dining->pick_up : dining->put_down)(request->who);
    return 0;
}

static void destroy(void)
{
    dining->solution.destroy();
}

static const struct subject semaphores = {&dining_spec, lay_with_semaphores, call,
                                          .destroy = destroy};
static const struct subject monitor = {&dining_spec, lay_with_monitor, call, .destroy = destroy};

#define IN_TURN(solution) SCENES(&(solution), .smallest = 2, .small = 4, .length = 4, .together = 1)
#define RACING(solution)  SCENES(&(solution), .smallest = 2, .small = 3, .length = 3, .together = 3)
#define WALKS(solution)                                                                            \
    SCENES(&(solution), .smallest = 2, .small = 5, .walks = 16, .largest = SEATS_MAX)

CHECK(philosophers_semaphore_one_call_at_a_time, "scenes bound=0")
{
    IN_TURN(semaphores);
}

CHECK(philosophers_semaphore_when_calls_race, "scenes bound=1 points=2")
{
    RACING(semaphores);
}

CHECK(philosophers_semaphore_on_long_walks, "scenes")
{
    WALKS(semaphores);
}

CHECK(philosophers_monitor_one_call_at_a_time, "scenes bound=0")
{
    IN_TURN(monitor);
}

CHECK(philosophers_monitor_when_calls_race, "scenes bound=1 points=2")
{
    RACING(monitor);
}

CHECK(philosophers_monitor_on_long_walks, "scenes")
{
    WALKS(monitor);
}
