/* The bounded queue, as its takers see it. */
#include <bounded_queue.h>
#include <check.h>

#include "container_races.h"
#include "container_rules.h"

static bounded_queue_t queue;

static void make(void)
{
    assert(bounded_queue_init(&queue, MODEL_SIZE) == 0);
}

static int put(intptr_t item)
{
    return bounded_queue_put(&queue, item, FOREVER);
}

static int take(intptr_t *item, timeout_t timeout)
{
    return bounded_queue_take(&queue, item, timeout);
}

static int destroy(void)
{
    sync_forgive(&queue);
    return sync_destroy(&queue);
}

CHECK(bounded_queue_carries_any_value, "")
{
    carries_any_value();
}

CHECK(bounded_queue_waits_until_the_deadline, "")
{
    waits_until_the_deadline();
}

CHECK(bounded_queue_is_not_destroyed_while_in_use, "")
{
    is_not_destroyed_while_in_use();
}

CHECK(bounded_queue_leaves_other_takers_asleep, "user cpus=1")
{
    leaves_other_takers_asleep();
}

CHECK(bounded_queue_is_linearizable_under_load, "")
{
    is_linearizable_under_load(&a_queue);
}

CHECK(bounded_queue_serves_children_and_survives_their_death, "user")
{
    serves_children_and_survives_their_death();
}
