/* The atomic counter and the compare-and-swap cell. */
#include <atomic_counter.h>
#include <cas_cell.h>
#include <check.h>

#include "../puppet.h"
#include "../racer.h"

static atomic_counter_t counter;
static cas_cell_t cell;
static int rounds;

static int waits(puppet_t *self)
{
    return counter_wait_above(&counter, self->argument, self->timeout);
}

static puppet_t *waiting_above(int threshold)
{
    puppet_t *puppet = new_puppet();

    assert(ask_with(puppet, waits, threshold) == BLOCKED);
    return puppet;
}

static void end(void)
{
    dismiss_all();
    assert(sync_destroy(&counter) == 0);
}

CHECK(counter_gets_sets_and_increments, "")
{
    assert(counter_init(JUNK(&counter), 7) == 0);
    assert(counter_get(&counter) == 7);
    assert(counter_increment(&counter) == 8 && counter_get(&counter) == 8);
    assert(counter_set(&counter, 0) == 0 && counter_get(&counter) == 0);
    end();
}

CHECK(counter_misuse_is_refused_and_it_never_wraps, "")
{
    counter_init(&counter, COUNTER_MAX - 1);
    sync_forgive(&counter);
    waiting_above(COUNTER_MAX - 1);
    assert(sync_destroy(&counter) == -E_BUSY);
    assert(counter_increment(&counter) == COUNTER_MAX);
    assert(counter_increment(&counter) == -E_OVERFLOW);
    assert(counter_set(&counter, -1) == -E_INVAL);
    assert(counter_get(&counter) == COUNTER_MAX);
    assert(counter_wait_above(&counter, INT32_MIN, NO_WAIT) == 0);
    assert(counter_wait_above(&counter, COUNTER_MAX, NO_WAIT) == -E_TIMEOUT);
    end();
}

static int increments(void *unused __attribute__((unused)))
{
    int sum = 0;

    for (int i = 0; i < rounds; i++)
        sum += counter_increment(&counter);
    return sum;
}

/* Each value is returned once, so the values add up to 1 + 2 + ... + total. */
static void count_in_two_threads(int each)
{
    int total = 2 * each;

    rounds = each;
    counter_init(&counter, 0);
    int a = start(increments, 0), b = start(increments, 0);
    assert(counter_get(&counter) <= total);
    assert(counter_wait_above(&counter, total - 1, FOREVER) == 0);
    assert(counter_get(&counter) == total);
    assert(finish(a) + finish(b) == total * (total + 1) / 2);
    end();
}

CHECK(counter_loses_no_increment_under_load, "")
{
    count_in_two_threads(500);
}

static intptr_t cell_value(void)
{
    intptr_t value;

    assert(cas_cell_get(&cell, &value) == 0);
    return value;
}

CHECK(cas_cell_swaps_only_if_equal_and_says_so, "")
{
    assert(cas_cell_init(JUNK(&cell), -5) == 0 && cell_value() == -5);
    assert(cas_cell_swap(&cell, 5, 1) == 0 && cell_value() == -5);
    assert(cas_cell_swap(&cell, -6, 1) == 0 && cell_value() == -5);
    assert(cas_cell_swap(&cell, -5, INTPTR_MIN) == 1 && cell_value() == INTPTR_MIN);
    assert(cas_cell_swap(&cell, INTPTR_MIN, INTPTR_MIN) == 1);
    assert(sync_destroy(&cell) == 0);
}

static int adds_by_swapping(void *unused __attribute__((unused)))
{
    for (int added = 0; added < rounds;) {
        intptr_t value = cell_value();

        added += cas_cell_swap(&cell, value, value + 1);
    }
    return 0;
}

static void add_by_swapping(int threads, int each)
{
    rounds = each;
    cas_cell_init(&cell, 0);
    race(adds_by_swapping, threads);
    assert(cell_value() == threads * each);
    assert(sync_destroy(&cell) == 0);
}

CHECK(cas_cell_loses_no_update_under_load, "")
{
    add_by_swapping(4, 200);
}

CHECK(cas_cell_loses_no_update_in_any_schedule, "explore")
{
    add_by_swapping(2, 1);
}
