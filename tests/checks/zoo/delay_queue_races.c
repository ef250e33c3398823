/* The delay queue under the explorer, with items whose time comes during the race. */
#include <check.h>
#include <delay_queue.h>

#include "../racer.h"

static delay_queue_t queue;

/* Each item is its own time, in seconds. */
static delay_id_t put(int seconds)
{
    delay_id_t id;

    assert(delay_queue_put(&queue, seconds, (time_now() / SECOND + seconds) * SECOND, &id) == 0);
    return id;
}

static int take(timeout_t timeout)
{
    intptr_t item;
    int result = delay_queue_take(&queue, &item, timeout);

    assert(result != 0 || time_now() >= item * SECOND);
    return result == 0 ? item : result;
}

static int taker(void *patient)
{
    return take(patient ? FOREVER : impatient());
}

static void end(int size)
{
    assert(delay_queue_size(&queue) == size);
    assert(sync_destroy(&queue) == 0);
}

CHECK(delay_queue_earlier_item_races_two_takers, "explore")
{
    assert(delay_queue_init(&queue) == 0);
    put(2);
    int first = start(taker, true), second = start(taker, true);
    put(1);
    assert(finish(first) + finish(second) == 3);
    end(0);
}

static void watcher_gives_up(int (*stop)(int id))
{
    assert(delay_queue_init(&queue) == 0);
    put(2);
    int first = start(taker, false), second = start(taker, true);
    stop(first);
    if (!gave_up(finish(first)))
        put(2);
    assert(finish(second) == 2);
    end(0);
}

CHECK(delay_queue_watch_survives_an_interruption, "explore")
{
    watcher_gives_up(thread_interrupt);
}

CHECK(delay_queue_watch_survives_a_kill, "explore")
{
    watcher_gives_up(thread_kill);
}

CHECK(delay_queue_try_finds_the_item_that_a_taker_leaves_over, "explore")
{
    assert(delay_queue_init(&queue) == 0);
    put(1), put(1);
    int other = start(taker, true);
    thread_sleep(timeout_in(SECOND));
    assert(take(NO_WAIT) == 1);
    assert(finish(other) == 1);
    end(0);
}

static int closer(void *unused __attribute__((unused)))
{
    return delay_queue_close(&queue);
}

CHECK(delay_queue_entry_is_taken_or_cancelled_but_not_both, "explore")
{
    assert(delay_queue_init(&queue) == 0);
    delay_id_t id = put(1);
    int other = start(taker, true), closing = start(closer, 0);
    bool cancelled = delay_queue_cancel(&queue, id, NULL) == 0;
    assert(finish(other) == (cancelled ? -E_CLOSED : 1));
    finish(closing);
    end(0);
}

CHECK(delay_queue_size_and_cancel_earliest_race_a_take, "explore")
{
    assert(delay_queue_init(&queue) == 0);
    put(0), put(0);
    int other = start(taker, true);
    assert(delay_queue_size(&queue) >= 1);
    assert(delay_queue_cancel_earliest(&queue, NULL) == 0);
    assert(finish(other) == 0);
    end(0);
}
