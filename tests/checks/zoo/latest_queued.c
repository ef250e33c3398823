/* The latest-value holder, on the queued synchronizer. */
#include <check.h>
#include <latest_queued.h>

#include "container_races.h"
#include "container_rules.h"

static latest_queued_t holder;

static void make(void)
{
    assert(latest_queued_init(&holder) == 0);
}

static int put(intptr_t item)
{
    return latest_queued_update(&holder, item);
}

static int take(intptr_t *item, timeout_t timeout)
{
    return latest_queued_take(&holder, item, timeout);
}

static int destroy(void)
{
    sync_forgive(&holder);
    return latest_queued_destroy(&holder);
}

static int remove_value(intptr_t *value)
{
    return latest_queued_remove(&holder, value);
}

CHECK(latest_queued_update_overwrites_and_remove_does_not_block, "")
{
    overwrites_and_removes(remove_value);
}

CHECK(latest_queued_carries_any_value, "")
{
    carries_any_value();
}

CHECK(latest_queued_waits_until_the_deadline, "")
{
    waits_until_the_deadline();
}

CHECK(latest_queued_is_not_destroyed_while_in_use, "")
{
    is_not_destroyed_while_in_use();
}

CHECK(latest_queued_leaves_other_takers_asleep, "user cpus=1")
{
    leaves_other_takers_asleep();
}

CHECK(latest_queued_is_linearizable_under_load, "")
{
    is_linearizable_under_load(&a_holder);
}

CHECK(latest_queued_does_not_time_out_behind_a_killed_taker, "explore")
{
    history_init(&history, &a_holder);
    make();
    int victim = start(patient_taker, 0);
    thread_settle();
    thread_kill(victim);
    recorded_put((void *)1);
    hasty_taker(NULL);
    finish(victim);
    judge();
}
