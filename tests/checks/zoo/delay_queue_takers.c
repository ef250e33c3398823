/* The delay queue, with items that are due at once: it is then a plain queue. */
#include <check.h>
#include <delay_queue.h>

#include "container_races.h"
#include "container_rules.h"

static delay_queue_t queue;

static void make(void)
{
    assert(delay_queue_init(&queue) == 0);
}

static int put(intptr_t item)
{
    return delay_queue_put(&queue, item, 0, NULL);
}

static int take(intptr_t *item, timeout_t timeout)
{
    return delay_queue_take(&queue, item, timeout);
}

static int destroy(void)
{
    sync_forgive(&queue);
    return sync_destroy(&queue);
}

CHECK(delay_queue_carries_any_value, "")
{
    carries_any_value();
}

CHECK(delay_queue_waits_until_the_deadline, "")
{
    waits_until_the_deadline();
}

CHECK(delay_queue_is_not_destroyed_while_in_use, "")
{
    is_not_destroyed_while_in_use();
}

CHECK(delay_queue_leaves_other_takers_asleep, "user cpus=1")
{
    leaves_other_takers_asleep();
}

CHECK(delay_queue_is_linearizable_under_load, "")
{
    is_linearizable_under_load(&a_queue);
}

CHECK(delay_queue_serves_children_and_survives_their_death, "user")
{
    serves_children_and_survives_their_death();
}
