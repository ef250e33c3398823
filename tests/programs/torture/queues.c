/* The primitives that are channels as they stand. */
#include "channel.h"

#include <bounded_queue.h>
#include <delay_queue.h>
#include <event.h>
#include <latest_locked.h>
#include <latest_lockfree.h>
#include <latest_parked.h>
#include <latest_queued.h>
#include <unbounded_queue.h>

/* Defines NAME_calls from three expressions in `it`, `variant`, `item` and `timeout`. */
#define CHANNEL_CALLS(name, type, traits_, init_, put_, take_, ...)                                \
    _Static_assert(sizeof(type) <= CHANNEL_SIZE, "it must fit");                                   \
    static int name##_make(void *it, int variant)                                                  \
    {                                                                                              \
        return (void)variant, init_;                                                               \
    }                                                                                              \
    static int name##_send(void *it, intptr_t item, timeout_t timeout)                             \
    {                                                                                              \
        return (void)item, (void)timeout, put_;                                                    \
    }                                                                                              \
    static int name##_receive(void *it, intptr_t *item, timeout_t timeout)                         \
    {                                                                                              \
        return *item = 0, take_;                                                                   \
    }                                                                                              \
    static const struct channel_calls name##_calls = {.traits = (traits_),                         \
                                                      .init = name##_make,                         \
                                                      .put = name##_send,                          \
                                                      .take = name##_receive,                      \
                                                      __VA_ARGS__}

#define LATEST_CALLS(name, ...)                                                                    \
    CHANNEL_CALLS(name, name##_t, LOSSY | ORDERED, name##_init(it), name##_update(it, item),       \
                  name##_take(it, item, timeout), __VA_ARGS__)

/* Each item has a decoy for company, which is cancelled long before its time. */
static int put_with_delay(delay_queue_t *queue, intptr_t item)
{
    delay_id_t decoy;

    assert(delay_queue_put(queue, -1, time_after(1000 * SECOND), &decoy) == 0);
    int result = delay_queue_put(queue, item, time_after(LONGEST_DELAY >> item % 7), NULL);
    assert(delay_queue_cancel(queue, decoy, NULL) == 0);
    return result;
}

static int destroy_queued(void *holder)
{
    return latest_queued_destroy(holder);
}

CHANNEL_CALLS(sem, semaphore_t, ANONYMOUS, sem_init(it, 0), up(it), down_timed(it, timeout));
CHANNEL_CALLS(pulses, event_t, ANONYMOUS, event_init(it, variant), event_pulse_one(it),
              event_wait(it, timeout));
CHANNEL_CALLS(bounded, bounded_queue_t, BOUNDED | ORDERED, bounded_queue_init(it, CAPACITY),
              bounded_queue_put(it, item, timeout), bounded_queue_take(it, item, timeout));
CHANNEL_CALLS(unbounded, unbounded_queue_t, ORDERED, unbounded_queue_init(it),
              unbounded_queue_put(it, item), unbounded_queue_take(it, item, timeout));
CHANNEL_CALLS(delay, delay_queue_t, 0, delay_queue_init(it), put_with_delay(it, item),
              delay_queue_take(it, item, timeout));
LATEST_CALLS(latest_locked);
LATEST_CALLS(latest_lockfree);
LATEST_CALLS(latest_parked);
LATEST_CALLS(latest_queued, .destroy = destroy_queued);

struct station channel_stations[] = {
    STATION("semaphore", &channel_kind, &sem_calls, 0),
    STATION("pulses-automatic", &channel_kind, &pulses_calls, EVENT_AUTOMATIC_WITH_ONE),
    STATION("pulses-resettable", &channel_kind, &pulses_calls, EVENT_RESETTABLE_WITH_ONE),
    STATION("bounded-queue", &channel_kind, &bounded_calls, 0),
    STATION("unbounded-queue", &channel_kind, &unbounded_calls, 0),
    STATION("delay-queue", &channel_kind, &delay_calls, 0),
    STATION("latest-locked", &channel_kind, &latest_locked_calls, 0),
    STATION("latest-lockfree", &channel_kind, &latest_lockfree_calls, 0),
    STATION("latest-parked", &channel_kind, &latest_parked_calls, 0),
    STATION("latest-queued", &channel_kind, &latest_queued_calls, 0),
    {0},
};
