/* The bounded queue: its capacity, its putters, and closing it. */
#include <bounded_queue.h>
#include <check.h>

#include "container_races.h"
#include "container_rules.h"
#include "random.h"

static bounded_queue_t queue;
static const struct specification one_slot = QUEUE_OF(1);

static void make(void)
{
    assert(bounded_queue_init(JUNK(&queue), 1) == 0);
}

static int put(intptr_t item)
{
    return bounded_queue_put(&queue, item, timeout_interruptible(FOREVER));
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

static int puts_argument(puppet_t *self)
{
    return bounded_queue_put(&queue, self->argument, self->timeout);
}

static puppet_t *blocked_putter(int item)
{
    puppet_t *putter = new_puppet();

    assert(ask_with(putter, puts_argument, item) == BLOCKED);
    return putter;
}

CHECK(bounded_queue_holds_exactly_its_capacity, "")
{
    for (int capacity = 1; capacity <= 5; capacity++) {
        intptr_t item;

        assert(bounded_queue_init(&queue, capacity) == 0);
        for (int i = 1; i <= capacity; i++)
            assert(bounded_queue_offer(&queue, i) == 0 && bounded_queue_size(&queue) == i);
        assert(bounded_queue_offer(&queue, 9) == -E_TIMEOUT);
        assert(bounded_queue_size(&queue) == capacity);
        for (int i = 1; i <= capacity; i++)
            assert(bounded_queue_poll(&queue, &item) == 0 && item == i);
        assert(bounded_queue_offer(&queue, 9) == 0 && bounded_queue_poll(&queue, NULL) == 0);
        assert(bounded_queue_poll(&queue, &item) == -E_TIMEOUT);
        end();
    }
}

CHECK(bounded_queue_agrees_with_its_model_round_the_ring, "")
{
    for (int capacity = 1; capacity <= 13; capacity += 3) {
        struct queue_model model = {.capacity = capacity};

        assert(bounded_queue_init(&queue, capacity) == 0);
        for (int step = 0; step < 300; step++) {
            struct history_call call = {random_below(2) ? PUT : TAKE, 1 + random_below(255), 0};
            intptr_t expected = queue_step(&model, call);
            intptr_t got = call.kind == PUT ? bounded_queue_offer(&queue, call.first) : try_take();

            assert(got == (expected == WOULD_BLOCK ? -E_TIMEOUT : expected));
            assert(bounded_queue_size(&queue) == model.size);
        }
        assert(destroy() == 0);
    }
}

CHECK(bounded_queue_serves_putters_in_arrival_order, "")
{
    puppet_t *line[4];

    make();
    assert(put(1) == 0);
    for (int i = 0; i < 4; i++)
        line[i] = blocked_putter(i + 2);
    assert(destroy() == -E_BUSY);
    for (int i = 0; i < 4; i++) {
        assert(answer(line[i]) == BLOCKED);
        assert(try_take() == i + 1);
        assert(bounded_queue_offer(&queue, 9) == -E_TIMEOUT); /* the slot is not for newcomers */
        assert(answer(line[i]) == 0);
    }
    assert(try_take() == 5);
    end();
}

CHECK(bounded_queue_putter_that_gives_up_puts_nothing, "")
{
    for_each_way (way) {
        puppet_t *quitter = new_puppet();

        make();
        assert(put(1) == 0);
        quitter->argument = 2;
        ask_to_give_up(quitter, puts_argument, way);
        puppet_t *patient = blocked_putter(3);
        assert(give_up(quitter, way) == way);
        assert(answer(patient) == BLOCKED && bounded_queue_size(&queue) == 1);
        assert(try_take() == 1 && answer(patient) == 0 && try_take() == 3);
        end();
    }
}

CHECK(bounded_queue_close_wakes_every_taker, "")
{
    make();
    puppet_t *line[] = {blocked_in(takes), blocked_in(takes), blocked_in(takes)};
    assert(bounded_queue_close(&queue) == 0);
    for (int i = 0; i < 3; i++)
        assert(answer(line[i]) == -E_CLOSED);
    assert(take(NULL, FOREVER) == -E_CLOSED && put(1) == -E_CLOSED);
    assert(bounded_queue_size(&queue) == 0);
    dismiss_all();
    assert(destroy() == 0);
}

CHECK(bounded_queue_close_wakes_every_putter_and_keeps_the_items, "")
{
    assert(bounded_queue_init(&queue, 2) == 0);
    assert(put(1) == 0 && put(2) == 0);
    puppet_t *line[] = {blocked_putter(3), blocked_putter(4), blocked_putter(5)};
    assert(bounded_queue_close(&queue) == 0 && bounded_queue_close(&queue) == 0);
    for (int i = 0; i < 3; i++)
        assert(answer(line[i]) == -E_CLOSED);
    assert(put(6) == -E_CLOSED && bounded_queue_size(&queue) == 2);
    assert(try_take() == 1 && put(7) == -E_CLOSED);
    assert(try_take() == 2);
    assert(try_take() == -E_CLOSED);
    dismiss_all();
    assert(destroy() == 0);
}

CHECK(bounded_queue_too_large_is_out_of_memory, "")
{
    assert(bounded_queue_init(&queue, INT32_MAX) == -E_NO_MEM);
    assert(bounded_queue_init(&queue, (1 << 30) + 1) == -E_NO_MEM); /* 4 bytes, if it wrapped */
    assert(bounded_queue_init(&queue, (1 << 30) - 1) == -E_NO_MEM);
    assert(bounded_queue_init(&queue, 1 << 28) == -E_NO_MEM);
}

CHECK(bounded_queue_without_room_is_an_error, "user")
{
    assert(bounded_queue_init(&queue, 0) == -E_INVAL);
    assert(bounded_queue_init(&queue, -1) == -E_INVAL);
}

CHECK(bounded_queue_without_room_is_a_panic, "kernel cpus=1 fails=misuse says=capacity")
{
    bounded_queue_init(&queue, 0);
}

CHECK(bounded_queue_bad_pointer_loses_no_item, "user")
{
    make();
    assert(put(1) == 0);
    assert(take((intptr_t *)4, FOREVER) == -E_FAULT);
    assert(try_take() == 1);
    end();
}

static int recorded_close(void)
{
    int operation = history_call(&history, CLOSE, 0, 0);

    return history_return(&history, operation, bounded_queue_close(&queue));
}

static int hasty_putter(void *item)
{
    int operation = history_call(&history, PUT, (intptr_t)item, 0);

    return history_return(&history, operation,
                          bounded_queue_put(&queue, (intptr_t)item, impatient()));
}

CHECK(bounded_queue_of_one_slot_two_puts_race_a_take, "explore")
{
    two_puts_race_a_take(&one_slot);
}

/* If the free slot goes astray when the first putter gives up, the second hangs. */
static void take_races_a_putter_giving_up(int (*stop)(int id))
{
    history_init(&history, &one_slot);
    make();
    recorded_put((void *)1);
    int first = start(hasty_putter, 2);
    thread_settle();
    int second = start(recorded_put, 3);
    thread_settle();
    int taker = start(patient_taker, 0);
    stop(first);
    finish(taker);
    if (finish(first) == 0)
        recorded_take(FOREVER);
    assert(finish(second) == 0);
    judge();
}

CHECK(bounded_queue_take_races_an_interrupted_putter, "explore")
{
    take_races_a_putter_giving_up(thread_interrupt);
}

CHECK(bounded_queue_take_races_a_killed_putter, "explore")
{
    take_races_a_putter_giving_up(thread_kill);
}

CHECK(bounded_queue_close_races_takers, "explore")
{
    history_init(&history, &one_slot);
    make();
    int hasty = start(hasty_taker, 0), patient = start(patient_taker, 0);
    recorded_close();
    finish(hasty);
    finish(patient);
    judge();
}

CHECK(bounded_queue_close_races_putters, "explore")
{
    history_init(&history, &one_slot);
    make();
    int hasty = start(hasty_putter, 1), patient = start(recorded_put, 2);
    recorded_close();
    finish(hasty);
    finish(patient);
    judge();
}

CHECK(bounded_queue_size_races_a_put, "explore")
{
    history_init(&history, &one_slot);
    make();
    int putter = start(recorded_put, 1);
    assert(bounded_queue_size(&queue) <= 1);
    finish(putter);
    judge();
}
