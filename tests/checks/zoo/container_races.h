/* Races on a container, judged against its sequential specification. */
#pragma once

#include <linearize/history.h>

#include "../racer.h"
#include "container.h"

enum { PUT, TAKE, CLOSE, MODEL_SIZE = 16 };

static const char *const container_formats[] = {"put(%d)", "take()", "close()"};

struct queue_model {
    int capacity, closed, size;
    uint8_t items[MODEL_SIZE];
};

static inline intptr_t queue_step(void *state, struct history_call call)
{
    struct queue_model *queue = state;

    if (call.kind == CLOSE) {
        queue->closed = true;
        return 0;
    }
    if (call.kind == PUT) {
        if (queue->closed || queue->size == queue->capacity)
            return queue->closed ? -E_CLOSED : WOULD_BLOCK;
        queue->items[queue->size++] = call.first;
        return 0;
    }
    if (queue->size == 0)
        return queue->closed ? -E_CLOSED : WOULD_BLOCK;
    intptr_t oldest = queue->items[0];
    for (int i = 1; i < queue->size; i++)
        queue->items[i - 1] = queue->items[i];
    queue->items[--queue->size] = 0;
    return oldest;
}

/* The state is the value, or 0 for none. */
static inline intptr_t holder_step(void *state, struct history_call call)
{
    intptr_t *value = state, old = *value;

    *value = call.kind == PUT ? call.first : 0;
    if (call.kind == PUT)
        return 0;
    return old != 0 ? old : WOULD_BLOCK;
}

#define QUEUE_OF(slots)                                                                            \
    {                                                                                              \
        "queue", container_formats, sizeof(struct queue_model),                                    \
            &(const struct queue_model){.capacity = (slots)}, queue_step                           \
    }

static const struct specification a_queue = QUEUE_OF(MODEL_SIZE);
static const struct specification a_holder = {"latest-value holder", container_formats,
                                              sizeof(intptr_t), NULL, holder_step};

static history_t history;

static inline int recorded_put(void *item)
{
    int operation = history_call(&history, PUT, (intptr_t)item, 0);

    return history_return(&history, operation, put((intptr_t)item));
}

static inline int recorded_take(timeout_t timeout)
{
    intptr_t item;
    int operation = history_call(&history, TAKE, 0, 0);
    int result = take(&item, timeout);

    return history_return(&history, operation, result == 0 ? item : result);
}

static inline int patient_taker(void *unused __attribute__((unused)))
{
    return recorded_take(timeout_interruptible(FOREVER));
}

static inline int hasty_taker(void *unused __attribute__((unused)))
{
    return recorded_take(timeout_in(MILLISECOND));
}

/* Takes what is left, so that a lost or doubled item shows in the history. */
static inline void judge(void)
{
    while (recorded_take(NO_WAIT) > 0) {
    }
    history_check(&history);
    assert(destroy() == 0);
}

static inline void two_puts_race_a_take(const struct specification *specification)
{
    history_init(&history, specification);
    make();
    int putter = start(recorded_put, 1), taker = start(patient_taker, 0);
    recorded_put((void *)2);
    finish(putter);
    finish(taker);
    judge();
}

/* Two takers and one item. If the item goes astray when the first gives up, the second hangs. */
static inline void a_put_races_giving_up(const struct specification *specification,
                                         int (*stop)(int id))
{
    history_init(&history, specification);
    make();
    int first = start(stop ? patient_taker : hasty_taker, 0);
    thread_settle();
    int second = start(patient_taker, 0);
    thread_settle();
    int putter = start(recorded_put, 1);
    if (stop)
        stop(first);
    finish(putter);
    if (finish(first) > 0)
        recorded_put((void *)2);
    assert(finish(second) > 0);
    judge();
}

/* A taker that is on its way out must not hide an item from a try. */
static inline void a_try_races_a_kill(const struct specification *specification)
{
    history_init(&history, specification);
    make();
    int taker = start(hasty_taker, 0);
    thread_kill(taker);
    recorded_put((void *)1);
    recorded_take(NO_WAIT);
    finish(taker);
    judge();
}

enum { RACERS = 4, TURNS = 4, RACES = 12 };

static inline int puts_and_takes(void *number)
{
    for (int turn = 0; turn < TURNS; turn++) {
        if ((intptr_t)number % 2 == 0)
            recorded_put((void *)((intptr_t)number * TURNS + turn + 1));
        else
            recorded_take(timeout_in(turn * 20 * MICROSECOND));
        thread_yield();
    }
    return 0;
}

static inline void is_linearizable_under_load(const struct specification *specification)
{
    for (int i = 0; i < RACES; i++) {
        history_init(&history, specification);
        make();
        race(puts_and_takes, RACERS);
        judge();
    }
}
