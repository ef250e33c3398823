/* The unbounded queue, and the delay queue with items that are due at once, against the
 * specification of a buffer. */
#include <delay_queue.h>
#include <linearize/specs/buffer.h>
#include <scenes.h>
#include <unbounded_queue.h>

static unbounded_queue_t plain;
static delay_queue_t delaying;

static void create(int size, int variant)
{
    (void)size, (void)variant;
    unbounded_queue_init(JUNK(&plain));
    delay_queue_init(JUNK(&delaying));
}

static int call_plain(const struct request *request)
{
    intptr_t item = 0;

    if (request->kind == PUT)
        return unbounded_queue_put(&plain, request->argument);
    if (request->kind == SIZE)
        return unbounded_queue_size(&plain);
    int result = unbounded_queue_take(&plain, &item, request->timeout);
    return result == 0 ? item : result;
}

static int call_delaying(const struct request *request)
{
    intptr_t item = 0;

    if (request->kind == PUT)
        return delay_queue_put(&delaying, request->argument, 0, NULL);
    if (request->kind != TAKE)
        return request->kind == SIZE ? delay_queue_size(&delaying) : delay_queue_close(&delaying);
    int result = delay_queue_take(&delaying, &item, request->timeout);
    return result == 0 ? item : result;
}

static void destroy(void)
{
    sync_destroy(&plain);
    sync_destroy(&delaying);
}

static const struct subject unbounded = {&fair_buffer_spec, create, call_plain, .destroy = destroy};
static const struct subject delay = {&fair_buffer_spec, create, call_delaying, .destroy = destroy};

#define QUEUE(subject, calls, with_kills)                                                          \
    SCENES(&(subject), calls, UNBOUNDED, .threads = 4, .impatient = 1, .kills = (with_kills),      \
           .walks = 20, .crowd = 8)

CHECK(unbounded_queue_keeps_the_rules_when_takers_give_up, "scenes")
{
    QUEUE(unbounded, "put take size", false);
}

CHECK(unbounded_queue_keeps_the_rules_when_takers_are_killed, "scenes")
{
    QUEUE(unbounded, "put take size", true);
}

CHECK(delay_queue_keeps_the_rules_when_takers_give_up, "scenes")
{
    QUEUE(delay, "put take size close", false);
}

CHECK(delay_queue_keeps_the_rules_when_takers_are_killed, "scenes")
{
    QUEUE(delay, "put take size close", true);
}
