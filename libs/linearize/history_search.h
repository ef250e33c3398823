/* Between the search for an order and the report that there is none. */
#pragma once

#include <linearize/history.h>

/* The `returned` of an operation that has not. */
#define HISTORY_PENDING INT32_MAX

struct history_verdict {
    const struct specification *specification;
    int count;
    struct history_operation operations[HISTORY_MAX]; /* a copy, which nobody else changes */
    bool linearizable;

    /* If it is not: the order that explained the history furthest, */
    int length;
    int order[HISTORY_MAX];
    int stuck;         /* the operation that had to come next, */
    intptr_t expected; /* and what the specification would have had it return there */
};

/* Searches for an order. The caller gives the verdict to memory_free. */
struct history_verdict *history_search(history_t *history);
