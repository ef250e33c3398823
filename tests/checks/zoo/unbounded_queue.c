/* The unbounded queue. */
#include <check.h>
#include <unbounded_queue.h>

#include "container_races.h"
#include "container_rules.h"
#include "hoard.h"
#include "random.h"

static unbounded_queue_t queue;

static void make(void)
{
    assert(unbounded_queue_init(JUNK(&queue)) == 0);
}

static int put(intptr_t item)
{
    return unbounded_queue_put(&queue, item);
}

static int take(intptr_t *item, timeout_t timeout)
{
    return unbounded_queue_take(&queue, item, timeout);
}

static int destroy(void)
{
    sync_forgive(&queue);
    return sync_destroy(&queue);
}

CHECK(unbounded_queue_carries_any_value, "")
{
    carries_any_value();
}

CHECK(unbounded_queue_waits_until_the_deadline, "")
{
    waits_until_the_deadline();
}

CHECK(unbounded_queue_is_not_destroyed_while_in_use, "")
{
    is_not_destroyed_while_in_use();
}

CHECK(unbounded_queue_leaves_other_takers_asleep, "user cpus=1")
{
    leaves_other_takers_asleep();
}

CHECK(unbounded_queue_is_linearizable_under_load, "")
{
    is_linearizable_under_load(&a_queue);
}

CHECK(unbounded_queue_agrees_with_its_model, "")
{
    int puts = 0, takes = 0; /* the queue holds takes + 1 to puts */

    make();
    for (int step = 0; step < 2000; step++) {
        if (random_below(100) < (step / 500 % 2 ? 25 : 70)) {
            puts++;
            assert(put(puts) == 0);
        } else {
            assert(try_take() == (takes < puts ? takes + 1 : -E_TIMEOUT));
            takes += takes < puts;
        }
        assert(unbounded_queue_size(&queue) == puts - takes);
    }
    assert(destroy() == 0);
}

CHECK(unbounded_queue_out_of_memory_is_an_error, "cpus=1")
{
    static volatile char untouched[3 * 4096];
    int count = 1, result;

    make();
    assert(put(1) == 0);
    hoard_memory();
    while ((result = put(count + 1)) == 0)
        count++;
    assert(result == -E_NO_MEM && unbounded_queue_size(&queue) == count);
    untouched[4096] = 1; /* a program that needs a new page still gets one */
    assert(untouched[4096] == 1);
    for (int i = 1; i <= count; i++)
        assert(try_take() == i);
    return_hoard();
    assert(put(1) == 0 && try_take() == 1);
    end();
}

CHECK(unbounded_queue_size_races_a_put, "explore")
{
    history_init(&history, &a_queue);
    make();
    int putter = start(recorded_put, 1);
    assert(unbounded_queue_size(&queue) <= 1);
    finish(putter);
    judge();
}

CHECK(unbounded_queue_serves_children_and_survives_their_death, "user")
{
    serves_children_and_survives_their_death();
}
