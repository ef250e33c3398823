/* The latest-value holder, by lock and condition. */
#include <check.h>
#include <latest_locked.h>

#include "container_races.h"
#include "container_rules.h"

static latest_locked_t holder;

static void make(void)
{
    assert(latest_locked_init(JUNK(&holder)) == 0);
}

static int put(intptr_t item)
{
    return latest_locked_update(&holder, item);
}

static int take(intptr_t *item, timeout_t timeout)
{
    return latest_locked_take(&holder, item, timeout);
}

static int destroy(void)
{
    sync_forgive(&holder);
    return sync_destroy(&holder);
}

static int remove_value(intptr_t *value)
{
    return latest_locked_remove(&holder, value);
}

CHECK(latest_locked_update_overwrites_and_remove_does_not_block, "")
{
    overwrites_and_removes(remove_value);
}

CHECK(latest_locked_carries_any_value, "")
{
    carries_any_value();
}

CHECK(latest_locked_waits_until_the_deadline, "")
{
    waits_until_the_deadline();
}

CHECK(latest_locked_is_not_destroyed_while_in_use, "")
{
    is_not_destroyed_while_in_use();
}

CHECK(latest_locked_leaves_other_takers_asleep, "user cpus=1")
{
    leaves_other_takers_asleep();
}

CHECK(latest_locked_is_linearizable_under_load, "")
{
    is_linearizable_under_load(&a_holder);
}

CHECK(latest_locked_serves_children_and_survives_their_death, "user")
{
    serves_children_and_survives_their_death();
}
