/* The linearizability checker. Threads record each call on a shared structure, and its return.
 * The history is linearizable if its operations can be put in one order that
 *
 *   - keeps each one after all those that had returned before it was called, and
 *   - gives every result that was recorded, when a sequential specification runs them one by one.
 *
 * An operation that has not returned may be put in the order or left out.
 * Recording takes no lock, and hides no race from the explorer. */
#pragma once

#include <defs.h>
#include <error.h>

enum { HISTORY_MAX = 128 /* operations */ };

/* What a step returns for a call that would have to wait in this state. */
#define WOULD_BLOCK INTPTR_MIN

struct history_call {
    int kind; /* an index into the specification's `formats` */
    intptr_t first, second;
};

struct specification {
    const char *name;           /* "queue" */
    const char *const *formats; /* how to print each kind of call: "put(%d)", "take()" */
    size_t state_size;          /* the state is copied and compared as plain bytes */
    const void *initial;        /* NULL means zero-filled */

    /* Applies the call to the state and returns its result. If that is WOULD_BLOCK, any change to
     * the state is thrown away. */
    intptr_t (*step)(void *state, struct history_call call);
};

struct history_operation {
    struct history_call call;
    intptr_t result;
    int thread;
    int called, returned; /* by the history's clock; 0 until it happens */
};

/* Too large for a kernel stack: make it static. */
typedef struct history {
    const struct specification *specification;
    int count; /* atomic */
    int clock; /* atomic */
    struct history_operation operations[HISTORY_MAX];
} history_t;

/* Makes the history empty. It allocates nothing, so there is nothing to destroy. */
void history_init(history_t *history, const struct specification *specification);

/* Goes just before the call. Returns the number that history_return wants. */
int history_call(history_t *history, int kind, intptr_t first, intptr_t second);

/* Goes just after it, and returns `result`. Three results say that the call gave up and had no
 * effect: -E_TIMEOUT, which is right only at a moment when it would block, and -E_INTR and
 * -E_KILLED, which are right at any. */
intptr_t history_return(history_t *history, int operation, intptr_t result);

/* For when the other threads have ended or are blocked: after joins, or thread_settle.
 * history_check fails the run, and shows the history, unless it is linearizable. */
bool history_is_linearizable(history_t *history);
void history_check(history_t *history);
