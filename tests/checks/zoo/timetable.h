/* A delay queue whose items are their own times, in seconds from the start of the check. */
#pragma once

#include <check.h>
#include <delay_queue.h>

#include "../puppet.h"

static delay_queue_t queue;
static nanos_t epoch;

static inline void make(void)
{
    assert(delay_queue_init(JUNK(&queue)) == 0);
    epoch = time_now();
}

static inline void end(void)
{
    dismiss_all();
    assert(sync_destroy(&queue) == 0);
}

/* Puts an item that is due in that many seconds from the start, and is that number. */
static inline delay_id_t put(int seconds)
{
    delay_id_t id = 0;

    assert(delay_queue_put(&queue, seconds, epoch + seconds * SECOND, &id) == 0 && id != 0);
    return id;
}

static inline int seconds_passed(void)
{
    return (int)((time_now() - epoch) / SECOND);
}

static inline timeout_t just_after(int seconds)
{
    return timeout_at(epoch + seconds * SECOND + SECOND / 2);
}

/* The item must come out on time. */
static inline int take(timeout_t timeout)
{
    intptr_t item;
    int result = delay_queue_take(&queue, &item, timeout);

    assert(result != 0 || item == seconds_passed());
    return result == 0 ? item : result;
}

static inline int takes(puppet_t *self)
{
    return take(self->timeout);
}

static inline int answer_at(int seconds, puppet_t *puppet)
{
    thread_sleep(just_after(seconds));
    return answer(puppet);
}
