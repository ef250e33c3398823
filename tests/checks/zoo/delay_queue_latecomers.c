/* The delay queue: takers who come just as an item falls due. */
#include "timetable.h"

CHECK(delay_queue_try_gets_only_what_the_takers_leave_over, "")
{
    for (int items = 2; items <= 3; items++) {
        make();
        puppet_t *first = blocked_in(takes), *second = blocked_in(takes);
        for (int i = 0; i < items; i++)
            put(1);
        thread_set_priority(thread_self(), PRIORITY_MAX);
        thread_sleep(timeout_at(epoch + SECOND));
        assert(take(NO_WAIT) == (items == 3 ? 1 : -E_TIMEOUT));
        assert(answer(first) == 1 && answer(second) == 1);
        thread_set_priority(thread_self(), PRIORITY_DEFAULT);
        end();
    }
}

CHECK(delay_queue_try_does_not_wait_behind_a_taker_left_asleep, "")
{
    make();
    puppet_t *first = blocked_in(takes), *second = blocked_in(takes);
    put(1), put(3);
    thread_set_priority(thread_self(), PRIORITY_MAX);
    thread_sleep(timeout_at(epoch + SECOND));
    assert(take(NO_WAIT) == -E_TIMEOUT && seconds_passed() == 1);
    assert(answer(first) == 1 && answer_at(3, second) == 3);
    end();
}

static int takes_after_a_second(puppet_t *self)
{
    thread_sleep(timeout_at(epoch + SECOND));
    return takes(self);
}

/* Three wake at once, and run in order of priority: the second taker, the third, the first. */
CHECK(delay_queue_keeps_the_order_of_takers_who_come_as_an_item_falls_due, "cpus=1")
{
    make();
    delay_id_t id = put(1);
    put(2), put(3);
    puppet_t *first = blocked_in(takes), *second = blocked_in(takes_after_a_second);
    thread_set_priority(second->id, PRIORITY_MAX);
    thread_set_priority(thread_self(), PRIORITY_MAX - 1);
    thread_sleep(timeout_at(epoch + SECOND));
    int cancelled = delay_queue_cancel(&queue, id, NULL) == 0;
    assert(take(just_after(3)) == (cancelled ? -E_TIMEOUT : 3));
    assert(answer(first) == 1 + cancelled && answer(second) == 2 + cancelled);
    end();
}

/* A taker that comes as the first second ends, and runs before those of lower priority. */
static puppet_t *latecomer(int priority, timeout_t timeout)
{
    puppet_t *puppet = new_puppet();

    thread_set_priority(puppet->id, priority);
    assert(ask_timed(puppet, takes_after_a_second, timeout) == BLOCKED);
    return puppet;
}

CHECK(delay_queue_gives_an_item_left_over_to_the_first_latecomer, "cpus=1")
{
    make();
    put(1), put(1), put(2);
    puppet_t *first = blocked_in(takes), *second = latecomer(PRIORITY_MAX, FOREVER);
    puppet_t *third = latecomer(PRIORITY_MAX - 1, FOREVER);
    assert(answer_at(2, first) == 1 && answer(second) == 1 && answer(third) == 2);
    end();
}

CHECK(delay_queue_fails_every_try_once_the_due_item_is_cancelled, "cpus=1")
{
    make();
    delay_id_t id = put(1);
    puppet_t *first = blocked_in(takes);
    puppet_t *second = latecomer(PRIORITY_MAX, NO_WAIT), *third = latecomer(PRIORITY_MAX, NO_WAIT);
    thread_set_priority(thread_self(), PRIORITY_MAX - 1);
    thread_sleep(timeout_at(epoch + SECOND));
    assert(delay_queue_cancel(&queue, id, NULL) == 0);
    assert(answer(second) == -E_TIMEOUT && answer(third) == -E_TIMEOUT);
    put(2);
    assert(answer_at(2, first) == 2);
    end();
}
