/* The delay queue: times, cancelling and closing. */
#include "hoard.h"
#include "random.h"
#include "timetable.h"

CHECK(delay_queue_items_come_out_at_their_time_earliest_first, "")
{
    make();
    put(3), put(1), put(4), put(2);
    assert(take(NO_WAIT) == -E_TIMEOUT && delay_queue_size(&queue) == 4);
    for (int i = 1; i <= 4; i++)
        assert(take(FOREVER) == i && delay_queue_size(&queue) == 4 - i);
    end();
}

CHECK(delay_queue_ties_come_out_in_order_of_arrival, "")
{
    intptr_t item;

    make();
    for (int i = 0; i < 20; i++)
        assert(delay_queue_put(&queue, i, epoch + SECOND, NULL) == 0);
    for (int i = 0; i < 20; i++)
        assert(delay_queue_take(&queue, &item, FOREVER) == 0 && item == i);
    end();
}

CHECK(delay_queue_earlier_item_cuts_short_the_sleep_of_two_takers, "")
{
    make();
    put(9);
    puppet_t *first = blocked_in(takes), *second = blocked_in(takes);
    put(2);
    put(4);
    assert(answer_at(1, first) == BLOCKED);
    assert(answer_at(2, first) == 2 && answer(second) == BLOCKED);
    put(3);
    assert(answer_at(3, second) == 3 && delay_queue_size(&queue) == 2);
    end();
}

CHECK(delay_queue_serves_every_taker_when_items_fall_due_together, "")
{
    make();
    puppet_t *line[] = {blocked_in(takes), blocked_in(takes), blocked_in(takes), blocked_in(takes)};
    put(1), put(1), put(1), put(2);
    for (int i = 0; i < 3; i++)
        assert(answer_at(1, line[i]) == 1);
    assert(answer(line[3]) == BLOCKED && answer_at(2, line[3]) == 2);
    end();
}

CHECK(delay_queue_taker_that_gives_up_passes_on_the_watch, "seconds=30")
{
    for_each_way (way) {
        puppet_t *quitter = new_puppet();

        make();
        put(3);
        ask_to_give_up(quitter, takes, way);
        puppet_t *next = blocked_in(takes);
        assert(give_up(quitter, way) == way && answer(next) == BLOCKED);
        assert(answer_at(3, next) == 3);
        end();
    }
}

CHECK(delay_queue_take_ends_at_its_deadline_or_the_items, "")
{
    make();
    put(3);
    assert(take(just_after(1)) == -E_TIMEOUT && seconds_passed() == 1);
    assert(take(just_after(9)) == 3);
    put(5);
    assert(take(timeout_at(epoch + 5 * SECOND)) == 5);
    end();
}

/* On one CPU the try comes before the takers, of lower priority, have had a chance to run. */
CHECK(delay_queue_cancelled_entry_never_comes_out, "")
{
    intptr_t item;

    make();
    delay_id_t one = put(1), two = put(2);
    put(3), put(4);
    puppet_t *taker = blocked_in(takes);
    assert(delay_queue_cancel(&queue, two, &item) == 0 && item == 2);
    assert(delay_queue_cancel(&queue, one, NULL) == 0);
    assert(delay_queue_cancel_earliest(&queue, &item) == 0 && item == 3);
    assert(answer_at(3, taker) == BLOCKED && answer_at(4, taker) == 4);
    assert(delay_queue_cancel_earliest(&queue, &item) == -E_NOT_FOUND);
    end();
}

CHECK(delay_queue_stale_or_made_up_id_cancels_nothing, "")
{
    make();
    delay_id_t taken = put(0), cancelled = put(1);
    assert(take(NO_WAIT) == 0 && delay_queue_cancel(&queue, cancelled, NULL) == 0);
    delay_id_t live = put(1);
    delay_id_t bad[] = {taken, cancelled, 0, -1, live + (1LL << 32), (intptr_t)&queue};
    for (size_t i = 0; i < ARRAY_SIZE(bad); i++)
        assert(delay_queue_cancel(&queue, bad[i], NULL) == -E_NOT_FOUND);
    assert(take(FOREVER) == 1);
    end();
}

CHECK(delay_queue_orders_the_most_distant_times, "")
{
    static const nanos_t times[] = {TIME_NEVER, 0, INT64_MIN, TIME_NEVER - 1, -1};
    intptr_t item;

    make();
    for (int i = 0; i < 5; i++)
        assert(delay_queue_put(&queue, i, times[i], NULL) == 0);
    assert(delay_queue_take(&queue, &item, NO_WAIT) == 0 && item == 2);
    assert(delay_queue_take(&queue, &item, NO_WAIT) == 0 && item == 4);
    assert(delay_queue_take(&queue, &item, NO_WAIT) == 0 && item == 1);
    assert(take(just_after(1)) == -E_TIMEOUT);
    assert(delay_queue_cancel_earliest(&queue, &item) == 0 && item == 3);
    end();
}

CHECK(delay_queue_closed_still_gives_what_is_left_on_time, "")
{
    make();
    put(1);
    delay_id_t last = put(9);
    puppet_t *line[] = {blocked_in(takes), blocked_in(takes), blocked_in(takes)};
    assert(delay_queue_close(&queue) == 0);
    assert(delay_queue_put(&queue, 0, 0, NULL) == -E_CLOSED);
    assert(answer_at(1, line[0]) == 1 && answer(line[1]) == BLOCKED);
    assert(delay_queue_cancel(&queue, last, NULL) == 0);
    assert(answer(line[1]) == -E_CLOSED && answer(line[2]) == -E_CLOSED);
    assert(take(FOREVER) == -E_CLOSED);
    end();
}

CHECK(delay_queue_close_wakes_the_takers_of_an_empty_queue, "")
{
    make();
    puppet_t *first = blocked_in(takes), *second = blocked_in(takes);
    assert(delay_queue_close(&queue) == 0);
    assert(answer(first) == -E_CLOSED && answer(second) == -E_CLOSED);
    end();
}

CHECK(delay_queue_agrees_with_its_model, "")
{
    enum { STEPS = 400, GONE = 99 };
    static delay_id_t ids[STEPS];
    static int times[STEPS]; /* all in the past */
    int count = 0, size = 0;

    make();
    for (int step = 0; step < STEPS; step++) {
        int choice = random_below(4), victim = 0;
        intptr_t item = -1;

        if (choice < 2 || size == 0) {
            times[count] = random_below(10);
            assert(delay_queue_put(&queue, count, times[count], &ids[count]) == 0);
            count++, size++;
            continue;
        }
        if (choice == 2) {
            victim = random_below(count);
            delay_queue_cancel(&queue, ids[victim], &item);
        } else {
            for (int i = 1; i < count; i++)
                victim = times[i] < times[victim] ? i : victim;
            delay_queue_take(&queue, &item, NO_WAIT);
        }
        assert(item == (times[victim] == GONE ? -1 : victim));
        size -= times[victim] != GONE;
        times[victim] = GONE;
        assert(delay_queue_size(&queue) == size);
    }
    end();
}

CHECK(delay_queue_out_of_memory_is_an_error, "cpus=1")
{
    int count = 0, result;

    make();
    hoard_memory();
    while ((result = delay_queue_put(&queue, 0, 0, NULL)) == 0)
        count++;
    assert(result == -E_NO_MEM && delay_queue_size(&queue) == count);
    return_hoard();
    put(1);
    end();
}
