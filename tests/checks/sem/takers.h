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
