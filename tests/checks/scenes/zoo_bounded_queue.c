/* The bounded queue, against the specification of a buffer. */
#include <bounded_queue.h>
#include <linearize/specs/buffer.h>
#include <scenes.h>

static bounded_queue_t queues[2];

static void create(int slots, int variant)
{
    (void)variant;
    for (int i = 0; i < 2; i++)
        bounded_queue_init(JUNK(&queues[i]), slots);
}

static int call(const struct request *request)
{
    bounded_queue_t *queue = &queues[request->object];
    intptr_t item = 0;

    if (request->kind == PUT)
        return bounded_queue_put(queue, request->argument, request->timeout);
    if (request->kind == DISCARD)
        return bounded_queue_take(queue, NULL, request->timeout);
    if (request->kind != TAKE)
        return request->kind == SIZE ? bounded_queue_size(queue) : bounded_queue_close(queue);
    int result = bounded_queue_take(queue, &item, request->timeout);
    return result == 0 ? item : result;
}

static void destroy(void)
{
    for (int i = 0; i < 2; i++)
        sync_destroy(&queues[i]);
}

static const struct subject subject = {&fair_buffer_spec, create, call, destroy, .has_twin = true};

#define QUEUE(calls, ...) SCENES(&subject, calls, .smallest = 1, .threads = 4, __VA_ARGS__)

CHECK(bounded_queue_is_first_in_first_out, "scenes bound=1 points=2")
{
    QUEUE("put take size", .small = 2, .length = 4, .together = 2, .walks = 12,
          .largest = CONTENTS_MAX, .crowd = 12);
}

CHECK(bounded_queue_close_ends_every_wait_and_keeps_the_items, "scenes bound=0 points=2")
{
    QUEUE("put take size close", .small = 2, .length = 5, .together = 1);
}

CHECK(bounded_queue_keeps_the_rules_on_long_walks, "scenes")
{
    QUEUE(NULL, .small = 2, .impatient = 1, .walks = 30, .crowd = 12);
}

CHECK(bounded_queue_giving_up_loses_no_item, "scenes bound=1 points=2")
{
    QUEUE("put take", .small = 1, .length = 5, .together = 2, .impatient = 1, .walks = 30,
          .largest = 4, .crowd = 6);
}

CHECK(bounded_queue_kill_loses_no_item, "scenes")
{
    QUEUE(NULL, .small = 2, .impatient = 1, .kills = true, .walks = 12);
}
