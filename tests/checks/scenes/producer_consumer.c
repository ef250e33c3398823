/* The solutions for producers and consumers, against the specification of a buffer. */
/* Built with: ../../../user/classics/common ../../../user/classics/producer_consumer */
#include "../../../user/classics/producer_consumer/buffer.h"

#include <linearize/specs/buffer.h>
#include <scenes.h>

static const struct buffer *buffer;

static void create(const struct buffer *solution, int slots)
{
    trial.mode = MODE_EXPLORE;
    strcpy(trial.title, "the ring");
    ring_init(slots);
    (buffer = solution)->init(slots, SIGNAL_URGENT);

    /* An earlier use has left an item behind, which `init` must forget. */
    buffer->put(0);
    buffer->solution.destroy();
    ring_init(slots);
    buffer->init(slots, SIGNAL_URGENT);
}

static void create_with_semaphores(int slots, int variant)
{
    (void)variant;
    create(&buffer_with_semaphores, slots);
}

static void create_with_monitor(int slots, int variant)
{
    (void)variant;
    create(&buffer_with_monitor, slots);
}

static int call(const struct request *request)
{
    if (request->kind == TAKE)
        return buffer->take();
    buffer->put(request->argument);
    return 0;
}

static void destroy(void)
{
    buffer->solution.destroy();
}

static const struct subject semaphores = {&buffer_spec, create_with_semaphores, call,
                                          .destroy = destroy};
static const struct subject monitor = {&buffer_spec, create_with_monitor, call, .destroy = destroy};

#define BUFFER(solution, ...) SCENES(&(solution), "put take", .smallest = 1, __VA_ARGS__)
#define IN_TURN(solution)     BUFFER(solution, .small = 3, .threads = 3, .length = 6, .together = 1)
#define RACING(solution)      BUFFER(solution, .small = 2, .threads = 4, .length = 4, .together = 2)
#define WALKS(solution)                                                                            \
    BUFFER(solution, .small = 3, .threads = 5, .walks = 16, .largest = SLOTS_MAX, .crowd = 12)

CHECK(producer_consumer_semaphore_one_call_at_a_time, "scenes bound=0")
{
    IN_TURN(semaphores);
}

CHECK(producer_consumer_semaphore_when_calls_race, "scenes bound=1 points=2")
{
    RACING(semaphores);
}

CHECK(producer_consumer_semaphore_on_long_walks, "scenes")
{
    WALKS(semaphores);
}

CHECK(producer_consumer_monitor_one_call_at_a_time, "scenes bound=0")
{
    IN_TURN(monitor);
}

CHECK(producer_consumer_monitor_when_calls_race, "scenes bound=1 points=2")
{
    RACING(monitor);
}

CHECK(producer_consumer_monitor_on_long_walks, "scenes")
{
    WALKS(monitor);
}
