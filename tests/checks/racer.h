/* Threads for checks in which they race: under the explorer, or in a loop on several CPUs. */
#pragma once

#include <assert.h>
#include <thread.h>

static inline int start(int (*body)(void *), intptr_t argument)
{
    int id = thread_create(body, (void *)argument);

    assert(id > 0);
    return id;
}

/* Joins the thread and returns its status. */
static inline int finish(int id)
{
    int status;

    assert(thread_join(id, &status) == 0);
    return status;
}

/* Runs body(0) to body(count - 1) at once. Each must return 0. */
static inline void race(int (*body)(void *), int count)
{
    int ids[count];

    for (int i = 0; i < count; i++)
        ids[i] = start(body, i);
    for (int i = 0; i < count; i++)
        assert(finish(ids[i]) == 0);
}

/* A time-out that the explorer may fire at any point, and that an interruption ends too. */
static inline timeout_t impatient(void)
{
    return timeout_interruptible(timeout_in(SECOND));
}

static inline bool gave_up(int result)
{
    return result == -E_TIMEOUT || result == -E_INTR || result == -E_KILLED;
}
