/* The semaphore under test, and the threads that use it. */
#pragma once

#include <sem.h>

#include "stage.h"

static semaphore_t sem;

/* Notes its name if it gets a permit. */
static inline int taker(void *argument)
{
    const struct role *role = argument;
    int result = down_timed(&sem, role->timeout);

    if (result == 0)
        note(role->name);
    return result;
}

/* A gives up for `reason` at about the moment of an `up`. The permit must go to A or to B. */
static inline void one_permit_for_two(struct role *a, int reason)
{
    int result = outcome(a);

    assert(result == 0 || result == reason);
    expect(result == 0 ? "A" : "B");
    assert(sem_value(&sem) == 0);
    if (result == 0)
        up(&sem);
    finish(&sem);
}
