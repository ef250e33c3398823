/* The linearizability checker, on histories that are made up for it. */
#include <check.h>
#include <linearize/history.h>

#include "../racer.h"
#include "random.h"

/* A counter that starts at 1. add(n) returns the old value; take(n) waits until it can subtract. */
enum { ADD, TAKE };

static intptr_t step(void *state, struct history_call call)
{
    int *count = state, old = *count;

    *count += call.kind == ADD ? call.first : -call.first;
    return *count < 0 ? WOULD_BLOCK : old;
}

static const char *const formats[] = {"add(%d)", "take(%d)"};
static const struct specification counter = {"counter", formats, sizeof(int), &(int){1}, step};
static history_t history;

static int call(int kind, int amount)
{
    return history_call(&history, kind, amount, 0);
}

static void completes(int kind, int amount, intptr_t result)
{
    assert(history_return(&history, call(kind, amount), result) == result);
}

static bool verdict(void)
{
    bool linearizable = history_is_linearizable(&history);

    history_init(&history, &counter);
    return linearizable;
}

CHECK(history_keeps_the_order_of_calls_that_do_not_overlap, "cpus=1")
{
    history_init(&history, &counter);
    assert(verdict());
    completes(ADD, 2, 1), completes(ADD, 5, 3);
    history_check(&history);
    assert(verdict());
    completes(ADD, 2, 6), completes(ADD, 5, 1);
    assert(!verdict());
}

CHECK(history_orders_overlapping_calls_either_way, "cpus=1")
{
    static const int results[][3] = {{1, 3, true}, {6, 1, true}, {1, 1, false}};

    history_init(&history, &counter);
    for (int i = 0; i < 3; i++) {
        int slow = call(ADD, 2);
        completes(ADD, 5, results[i][1]);
        history_return(&history, slow, results[i][0]);
        assert(verdict() == results[i][2]);
    }
}

CHECK(history_completes_or_drops_a_call_in_progress, "cpus=1")
{
    history_init(&history, &counter);
    call(TAKE, 3), completes(ADD, 2, 1), completes(ADD, 0, 3), completes(ADD, 0, 0);
    assert(verdict());
    call(TAKE, 1), completes(ADD, 0, 1);
    assert(verdict());
    call(TAKE, 1), completes(ADD, 0, 0), completes(ADD, 0, 1); /* but not both */
    assert(!verdict());
    completes(ADD, 0, 0), call(TAKE, 1); /* and not before it was called */
    assert(!verdict());
}

CHECK(history_allows_a_timeout_only_where_the_call_would_block, "cpus=1")
{
    history_init(&history, &counter);
    completes(TAKE, 2, -E_TIMEOUT), completes(ADD, 0, 1);
    assert(verdict());
    completes(TAKE, 1, -E_TIMEOUT);
    assert(!verdict());
    completes(TAKE, 2, 1);
    assert(!verdict());
    completes(TAKE, 1, -E_INTR), completes(TAKE, 1, -E_KILLED), completes(ADD, 0, 1);
    assert(verdict());
    completes(TAKE, 1, -E_INTR), completes(ADD, 0, 0);
    assert(!verdict());
}

enum { SMALL = 5 };

/* The definition itself: tries every order of the operations that are not in `placed`. */
static bool some_order_fits(const struct history_operation *operations, int placed, int count)
{
    bool done = true;

    for (int i = 0; i < SMALL; i++) {
        const struct history_operation *next = &operations[i];
        bool may = !(placed >> i & 1);
        int after = count;

        done &= !may || !next->returned;
        for (int j = 0; j < SMALL; j++)
            may &=
                placed >> j & 1 || !operations[j].returned || operations[j].returned > next->called;
        intptr_t result = step(&after, next->call);
        if (result == WOULD_BLOCK)
            result = -E_TIMEOUT, after = count;
        if (may && (!next->returned || result == next->result) &&
            some_order_fits(operations, placed | 1 << i, after))
            return true;
    }
    return done;
}

/* Each call takes effect as it returns, but one result in six is made up. */
static void invent_history(void)
{
    int count = 1;

    history_init(&history, &counter);
    for (int calls = 0; calls < SMALL || random_below(8) > 0;) {
        int n = random_below(SMALL), before = count;

        if (n >= calls) {
            call(random_below(2), random_below(3));
            calls++;
        } else if (!history.operations[n].returned) {
            intptr_t result = step(&count, history.operations[n].call);

            if (result == WOULD_BLOCK)
                result = -E_TIMEOUT, count = before;
            history_return(&history, n, random_below(6) > 0 ? result : random_below(4) - 1);
        }
    }
}

CHECK(history_agrees_with_trying_every_order, "user cpus=1")
{
    int passed = 0;

    for (int trial = 0; trial < 500; trial++) {
        invent_history();
        bool expected = some_order_fits(history.operations, 0, 1);
        assert(verdict() == expected);
        passed += expected;
    }
    assert(passed > 50 && passed < 450);
}

/* There are 24 to the power of 31 orders to rule out. */
CHECK(history_refutes_a_long_history_without_trying_every_order, "user cpus=1")
{
    history_init(&history, &counter);
    for (int first = 0; first < HISTORY_MAX; first += 4) {
        for (int i = 0; i < 4; i++)
            call(ADD, 0);
        for (int i = first; i < first + 4; i++)
            history_return(&history, i, i == HISTORY_MAX - 1 ? 2 : 1);
    }
    assert(!verdict());
}

static int shared = 1;

static int adds(void *atomically)
{
    int operation = call(ADD, 1), old;

    if (atomically) {
        old = __atomic_fetch_add(&shared, 1, __ATOMIC_SEQ_CST);
    } else {
        old = __atomic_load_n(&shared, __ATOMIC_SEQ_CST);
        __atomic_store_n(&shared, old + 1, __ATOMIC_SEQ_CST);
    }
    history_return(&history, operation, old);
    return 0;
}

static int adds_often(void *unused __attribute__((unused)))
{
    for (int i = 0; i < HISTORY_MAX / 4; i++) {
        adds(&shared);
        thread_yield();
    }
    return 0;
}

CHECK(history_records_from_many_threads, "")
{
    history_init(&history, &counter);
    race(adds_often, 4);
    assert(history.count == HISTORY_MAX && verdict());
}

CHECK(history_check_shows_the_call_to_blame, "cpus=1 fails=linearizability says=would_return_42")
{
    history_init(&history, &counter);
    call(TAKE, 99);
    for (int i = 1; i < 42; i++)
        completes(ADD, 1, i);
    completes(ADD, 7, 41), completes(ADD, 1, 49);
    history_check(&history);
}

CHECK(history_that_overflows_is_misuse, "user cpus=1 fails=misuse says=at_most")
{
    history_init(&history, &counter);
    for (int i = 0; i <= HISTORY_MAX; i++)
        call(ADD, 0);
}

CHECK(history_second_return_is_misuse, "user cpus=1 fails=misuse says=not_in_progress")
{
    history_init(&history, &counter);
    completes(ADD, 0, 1);
    history_return(&history, 0, 1);
}

CHECK(history_finds_a_lost_update, "explore user fails=linearizability")
{
    history_init(&history, &counter);
    race(adds, 2);
    history_check(&history);
}

static int returns_a_constant(void *number)
{
    completes(ADD, 1, (intptr_t)number + 1);
    return 0;
}

/* The threads share nothing but the history, and it is wrong only if the second runs first. */
CHECK(history_makes_the_explorer_try_each_order, "explore user fails=linearizability")
{
    history_init(&history, &counter);
    race(returns_a_constant, 2);
    history_check(&history);
}

static int adds_unguarded(void *unused __attribute__((unused)))
{
    int operation = call(ADD, 1);

    history_return(&history, operation, shared++);
    return 0;
}

CHECK(history_hides_no_race, "explore user bound=0 fails=race")
{
    history_init(&history, &counter);
    race(adds_unguarded, 2);
}

/* The search calls `step` with the same state and arguments several times running. */
CHECK(history_search_is_not_taken_for_a_spin_loop, "explore user")
{
    history_init(&history, &counter);
    for (int i = 0; i < 6; i++)
        call(ADD, 0);
    completes(ADD, 1, 1);
    for (int i = 0; i < 6; i++)
        history_return(&history, i, 2);
    history_check(&history);
}
