/* The latest-value holder, lock-free with park. */
#include <check.h>
#include <latest_parked.h>

#include "container_races.h"
#include "container_rules.h"

static latest_parked_t holder;

static void make(void)
{
    assert(latest_parked_init(&holder) == 0);
}

static int put(intptr_t item)
{
    return latest_parked_update(&holder, item);
}

static int take(intptr_t *item, timeout_t timeout)
{
    return latest_parked_take(&holder, item, timeout);
}

static int destroy(void)
{
    sync_forgive(&holder);
    return sync_destroy(&holder);
}

static int remove_value(intptr_t *value)
{
    return latest_parked_remove(&holder, value);
}

CHECK(latest_parked_update_overwrites_and_remove_does_not_block, "")
{
    overwrites_and_removes(remove_value);
}

CHECK(latest_parked_carries_any_value, "")
{
    carries_any_value();
}

CHECK(latest_parked_waits_until_the_deadline, "")
{
    waits_until_the_deadline();
}

CHECK(latest_parked_is_not_destroyed_while_in_use, "")
{
    is_not_destroyed_while_in_use();
}

CHECK(latest_parked_leaves_other_takers_asleep, "user cpus=1")
{
    leaves_other_takers_asleep();
}

CHECK(latest_parked_is_linearizable_under_load, "")
{
    is_linearizable_under_load(&a_holder);
}

CHECK(latest_parked_survives_a_stray_unpark, "")
{
    make();
    puppet_t *taker = blocked_in(takes);
    thread_unpark(taker->id);
    assert(answer(taker) == BLOCKED);
    deliver(1);
    assert(answer(taker) == 1);
    end();
}

CHECK(latest_parked_does_not_unpark_a_taker_that_has_left, "")
{
    make();
    assert(take(NULL, timeout_in(MILLISECOND)) == -E_TIMEOUT);
    assert(put(1) == 0);
    assert(thread_park(NO_WAIT) == -E_TIMEOUT);
    assert(try_take() == 1);
    end();
}
