/* The deadline map. */
#include <check.h>
#include <deadline_map.h>
#include <linearize/history.h>

#include "../racer.h"
#include "hoard.h"
#include "random.h"

static deadline_map_t map;

static void make(void)
{
    assert(deadline_map_init(JUNK(&map)) == 0);
}

static void end(int size)
{
    assert(deadline_map_size(&map) == size);
    assert(sync_destroy(&map) == 0);
}

static intptr_t get(intptr_t key)
{
    intptr_t value;
    int result = deadline_map_get(&map, key, &value);

    return result == 0 ? value : result;
}

static void pass(int seconds)
{
    thread_sleep(timeout_in(seconds * SECOND));
}

CHECK(deadline_map_puts_gets_and_removes_any_key, "")
{
    static const intptr_t keys[] = {0, -1, INTPTR_MAX, INTPTR_MIN, 1};

    make();
    for (int i = 0; i < 5; i++) {
        assert(deadline_map_contains(&map, keys[i]) == 0 && get(keys[i]) == -E_NOT_FOUND);
        assert(deadline_map_put(&map, keys[i], 99) == 0 && deadline_map_put(&map, keys[i], i) == 0);
        assert(deadline_map_size(&map) == i + 1);
    }
    for (int i = 0; i < 5; i++) {
        assert(deadline_map_contains(&map, keys[i]) == 1 && get(keys[i]) == i);
        assert(deadline_map_remove(&map, keys[i]) == 0);
        assert(deadline_map_remove(&map, keys[i]) == -E_NOT_FOUND);
    }
    end(0);
}

CHECK(deadline_map_removes_after_the_time_and_not_before, "")
{
    make();
    assert(deadline_map_put(&map, 1, 10) == 0 && deadline_map_put(&map, 2, 20) == 0);
    nanos_t time = time_after(2 * SECOND);
    assert(deadline_map_remove_at(&map, 1, time) == 0);
    pass(1);
    assert(get(1) == 10);
    thread_sleep(timeout_at(time));
    assert(get(1) == -E_NOT_FOUND && get(2) == 20);
    assert(deadline_map_remove_after(&map, 2, SECOND) == 0);
    pass(1);
    end(0);
}

CHECK(deadline_map_new_removal_time_replaces_the_old, "")
{
    static const nanos_t delays[] = {SECOND, 5 * SECOND, INT64_MAX}; /* sooner, later, never */

    make();
    for (int key = 0; key < 3; key++) {
        assert(deadline_map_put(&map, key, 1) == 0);
        assert(deadline_map_remove_after(&map, key, 3 * SECOND) == 0);
        assert(deadline_map_remove_after(&map, key, delays[key]) == 0);
    }
    pass(2);
    assert(get(0) == -E_NOT_FOUND && deadline_map_put(&map, 0, 2) == 0);
    pass(2);
    assert(get(0) == 2 && get(1) == 1 && get(2) == 1);
    pass(2);
    assert(get(1) == -E_NOT_FOUND);
    end(2);
}

CHECK(deadline_map_put_leaves_a_pending_removal, "")
{
    make();
    assert(deadline_map_put(&map, 1, 10) == 0);
    assert(deadline_map_remove_after(&map, 1, 2 * SECOND) == 0);
    pass(1);
    assert(deadline_map_put(&map, 1, 11) == 0 && get(1) == 11);
    pass(1);
    assert(get(1) == -E_NOT_FOUND);
    end(0);
}

CHECK(deadline_map_removal_does_not_outlive_its_entry, "seconds=30")
{
    make();
    assert(deadline_map_remove_after(&map, 1, SECOND) == -E_NOT_FOUND);
    for (int key = 2; key <= 4; key++)
        assert(deadline_map_put(&map, key, 0) == 0 &&
               deadline_map_remove_after(&map, key, (key - 1) * SECOND) == 0);
    assert(deadline_map_remove(&map, 4) == 0);
    assert(deadline_map_put(&map, 1, 1) == 0 && deadline_map_put(&map, 4, 4) == 0);
    pass(1);
    assert(deadline_map_put(&map, 2, 2) == 0); /* nobody has looked since its time came */
    pass(1);
    assert(deadline_map_remove_at(&map, 3, TIME_NEVER) == -E_NOT_FOUND);
    pass(9);
    assert(get(1) == 1 && get(2) == 2 && get(4) == 4);
    end(3);
}

CHECK(deadline_map_agrees_with_its_model, "seconds=30")
{
    enum { KEYS = 24 };
    int values[KEYS] = {0}, last_round[KEYS] = {0}; /* there until the end of that round */
    nanos_t epoch = time_now();

    make();
    for (int round = 1; round <= 20; round++) {
        for (int step = 0; step < 30; step++) {
            int key = random_below(KEYS), choice = random_below(3);
            bool there = last_round[key] >= round;

            if (choice == 0) {
                values[key] = random_below(1000);
                last_round[key] = there ? last_round[key] : INT32_MAX;
                assert(deadline_map_put(&map, key, values[key]) == 0);
            } else if (choice == 1) {
                int last = round - 1 + random_below(4);
                last_round[key] = there ? last : 0;
                assert(deadline_map_remove_at(&map, key, epoch + last * SECOND) ==
                       (there ? 0 : -E_NOT_FOUND));
            } else {
                assert(get(key) == (there ? values[key] : -E_NOT_FOUND));
            }
        }
        thread_sleep(timeout_at(epoch + round * SECOND));
    }
    assert(sync_destroy(&map) == 0);
}

CHECK(deadline_map_out_of_memory_is_an_error, "cpus=1")
{
    int count = 1, result;

    make();
    assert(deadline_map_put(&map, 0, 0) == 0);
    hoard_memory();
    while ((result = deadline_map_put(&map, count, 0)) == 0)
        count++;
    assert(result == -E_NO_MEM && get(count) == -E_NOT_FOUND);
    assert(deadline_map_put(&map, 0, 5) == 0 && get(0) == 5);
    return_hoard();
    end(count);
}

enum { PUT, GET, REMOVE, SIZE, KINDS };

/* The state is the values of keys 0 and 1, with 0 for none. */
static intptr_t step(void *state, struct history_call call)
{
    intptr_t *values = state, old = values[call.first];

    if (call.kind == SIZE)
        return (values[0] != 0) + (values[1] != 0);
    if (call.kind != GET)
        values[call.first] = call.kind == PUT ? call.second : 0;
    if (call.kind != PUT && old == 0)
        return -E_NOT_FOUND;
    return call.kind == GET ? old : 0;
}

static const char *const formats[] = {"put(%d, %d)", "get(%d)", "remove(%d)", "size()"};
static const struct specification a_map = {"map", formats, 2 * sizeof(intptr_t), NULL, step};
static history_t history;

static void record(int kind, int key, int value)
{
    int operation = history_call(&history, kind, key, value);
    intptr_t result;

    if (kind == PUT)
        result = deadline_map_put(&map, key, value);
    else if (kind == REMOVE)
        result = deadline_map_remove(&map, key);
    else
        result = kind == GET ? get(key) : deadline_map_size(&map);
    history_return(&history, operation, result);
}

static void judge(int (*body)(void *), int threads)
{
    history_init(&history, &a_map);
    make();
    race(body, threads);
    record(GET, 0, 0);
    record(SIZE, 0, 0);
    history_check(&history);
    assert(sync_destroy(&map) == 0);
}

static int does_everything(void *number)
{
    for (int i = 0; i < 20; i++) {
        record((i + (intptr_t)number) % KINDS, i / KINDS % 2, 100 * (intptr_t)number + i + 1);
        thread_yield();
    }
    return 0;
}

CHECK(deadline_map_is_linearizable_under_load, "")
{
    judge(does_everything, 4);
}

static int puts_then_looks(void *number)
{
    record(PUT, 0, (intptr_t)number + 1);
    record(number ? GET : REMOVE, 0, 0);
    return 0;
}

CHECK(deadline_map_puts_race_a_get_and_a_remove, "explore")
{
    judge(puts_then_looks, 2);
}

static int puts_or_counts(void *number)
{
    record(number ? SIZE : PUT, 0, 1);
    return 0;
}

CHECK(deadline_map_size_races_a_put, "explore")
{
    judge(puts_or_counts, 2);
}

static int renews(void *unused __attribute__((unused)))
{
    thread_sleep(timeout_in(MILLISECOND));
    return deadline_map_remove_at(&map, 0, TIME_NEVER);
}

CHECK(deadline_map_renewal_races_the_removal_and_a_kill, "explore")
{
    make();
    assert(deadline_map_put(&map, 0, 1) == 0 && deadline_map_remove_after(&map, 0, SECOND) == 0);
    int renewer = start(renews, 0);
    pass(1);
    thread_kill(renewer);
    int there = deadline_map_contains(&map, 0);
    assert(finish(renewer) == (there ? 0 : -E_NOT_FOUND));
    end(there);
}
