/* What the checks of the queues and the latest-value holders share. A file that includes this
 * defines the functions below for its own container, of which there is one at a time. */
#pragma once

#include <error.h>
#include <timeout.h>

static void make(void); /* an empty one */
static int put(intptr_t item);
static int take(intptr_t *item, timeout_t timeout);
static int destroy(void); /* forgives misuse */

/* How long a sleeping taker may need to notice an item. */
#ifndef NOTICE
#define NOTICE 0
#endif

/* Returns the item that a try gets, which must be positive, or else the error. */
static inline intptr_t try_take(void)
{
    intptr_t item = 0;
    int result = take(&item, NO_WAIT);

    return result == 0 ? item : result;
}
