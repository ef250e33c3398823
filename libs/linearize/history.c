/* Recording. Each call and each return draws the next number from one counter, so if one operation
 * is recorded as returning before another is called, it really did. */
#include <explore_hints.h>
#include <failure.h>
#include <linearize/history.h>
#include <thread.h>

void history_init(history_t *history, const struct specification *specification)
{
    for (int i = 0; i < HISTORY_MAX; i++)
        history->operations[i].called = history->operations[i].returned = 0;
    history->specification = specification;
    history->count = history->clock = 0;
}

/* Whoever sees the time in `event` also sees what was written before it. */
static void stamp(history_t *history, int *event)
{
    int now = __atomic_add_fetch(&history->clock, 1, __ATOMIC_SEQ_CST);

    __atomic_store_n(event, now, __ATOMIC_RELEASE);
}

int history_call(history_t *history, int kind, intptr_t first, intptr_t second)
{
    explore_order(history);

    int number = __atomic_fetch_add(&history->count, 1, __ATOMIC_SEQ_CST);
    if (number >= HISTORY_MAX)
        fail(FAILURE_MISUSE, "a history holds at most %d operations: check it in rounds",
             HISTORY_MAX);

    struct history_operation *operation = &history->operations[number];
    operation->call = (struct history_call){kind, first, second};
    operation->thread = thread_self();
    stamp(history, &operation->called);
    return number;
}

intptr_t history_return(history_t *history, int operation, intptr_t result)
{
    explore_order(history);
    if (operation < 0 || operation >= HISTORY_MAX || !history->operations[operation].called ||
        history->operations[operation].returned)
        fail(FAILURE_MISUSE, "recorded a return from operation %d, which is not in progress",
             operation);
    history->operations[operation].result = result;
    stamp(history, &history->operations[operation].returned);
    return result;
}
