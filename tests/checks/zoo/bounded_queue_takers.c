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

CHECK(bounded_queue_serves_takers_in_arrival_order, "")
{
    serves_takers_in_arrival_order();
}

CHECK(bounded_queue_lets_no_newcomer_overtake, "")
{
    lets_no_newcomer_overtake();
}

CHECK(bounded_queue_waits_until_the_deadline, "")
{
    waits_until_the_deadline();
}

CHECK(bounded_queue_succeeds_if_it_need_not_wait, "")
{
    succeeds_if_it_need_not_wait();
}

CHECK(bounded_queue_passes_over_a_taker_that_gives_up, "seconds=20")
{
    passes_over_a_taker_that_gives_up();
}

CHECK(bounded_queue_keeps_an_item_from_a_taker_just_killed, "")
{
    keeps_an_item_from_a_taker_just_killed();
}

CHECK(bounded_queue_neither_loses_nor_doubles_at_the_deadline, "")
{
    neither_loses_nor_doubles_at_the_deadline();
}

CHECK(bounded_queue_heeds_an_early_interruption_or_kill, "")
{
    heeds_an_early_interruption_or_kill();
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

CHECK(bounded_queue_two_puts_race_a_take, "explore")
{
    two_puts_race_a_take(&a_queue);
}

CHECK(bounded_queue_put_races_a_timeout, "explore")
{
    a_put_races_giving_up(&a_queue, NULL);
}

CHECK(bounded_queue_put_races_an_interruption, "explore")
{
    a_put_races_giving_up(&a_queue, thread_interrupt);
}

CHECK(bounded_queue_put_races_a_kill, "explore")
{
    a_put_races_giving_up(&a_queue, thread_kill);
}

CHECK(bounded_queue_try_races_a_kill, "explore")
{
    a_try_races_a_kill(&a_queue);
}

CHECK(bounded_queue_serves_children_and_survives_their_death, "user")
{
    serves_children_and_survives_their_death();
}
