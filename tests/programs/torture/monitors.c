/* A bounded buffer on each kind of monitor. A call that returns -E_KILLED has left the monitor. */
#include "channel.h"

#include <automatic.h>
#include <condition.h>
#include <java_monitor.h>

enum side { PUTTER, TAKER };
enum { JAVA = DISCIPLINE_COUNT, AUTOMATIC, MUTEX_AND_CONDITIONS };

struct buffer {
    union {
        monitor_t monitor;
        java_monitor_t java;
        auto_monitor_t automatic;
        mutex_t mutex;
    };
    condition_t ready[2]; /* for the mutex: each side's */
    int style;            /* a discipline, or one of the three above */
    int size, oldest;
    intptr_t ring[CAPACITY];
};

_Static_assert(sizeof(struct buffer) <= CHANNEL_SIZE, "it must fit");

static bool is_ready(const struct buffer *buffer, enum side side)
{
    return side == PUTTER ? buffer->size < CAPACITY : buffer->size > 0;
}

static bool size_is_in_range(void *state)
{
    const struct buffer *buffer = state;

    return buffer->size >= 0 && buffer->size <= CAPACITY;
}

static void move_item(struct buffer *buffer, enum side side, intptr_t *item)
{
    assert(is_ready(buffer, side));
    if (side == PUTTER) {
        buffer->ring[(buffer->oldest + buffer->size++) % CAPACITY] = *item;
    } else {
        *item = buffer->ring[buffer->oldest];
        buffer->oldest = (buffer->oldest + 1) % CAPACITY;
        buffer->size--;
    }
}

/* Only under Mesa's discipline may a signalled waiter find that it has to wait again. */
static int by_monitor(struct buffer *buffer, enum side side, intptr_t *item, timeout_t timeout)
{
    monitor_t *m = &buffer->monitor;
    int result = monitor_enter_timed(m, timeout);

    if (result != 0)
        return result;
    for (bool may_wait = true; result == 0 && may_wait && !is_ready(buffer, side);) {
        result = cond_wait_timed(&m->cv[side], timeout);
        may_wait = buffer->style == SIGNAL_AND_CONTINUE;
    }
    if (result == 0)
        move_item(buffer, side, item);
    if ((result ?: cond_signal(&m->cv[!side])) != -E_KILLED)
        assert(monitor_leave(m) == 0);
    return result;
}

static int by_java(struct buffer *buffer, enum side side, intptr_t *item, timeout_t timeout)
{
    int result = java_enter_timed(&buffer->java, timeout);

    if (result != 0)
        return result;
    java_synchronized (&buffer->java) {
        while (result == 0 && !is_ready(buffer, side))
            result = java_wait_timed(&buffer->java, timeout);
        if (result == 0) {
            move_item(buffer, side, item);
            assert(java_notify_all(&buffer->java) == 0);
        }
    }
    assert(result == -E_KILLED || java_leave(&buffer->java) == 0);
    return result;
}

static int by_automatic(struct buffer *buffer, enum side side, intptr_t *item, timeout_t timeout)
{
    int result = auto_enter_timed(&buffer->automatic, timeout);

    if (result != 0)
        return result;
    result = auto_wait_timed(&buffer->automatic, is_ready(buffer, side), timeout);
    if (result == 0)
        move_item(buffer, side, item);
    assert(result == -E_KILLED || auto_leave(&buffer->automatic) == 0);
    return result;
}

static int by_mutex(struct buffer *buffer, enum side side, intptr_t *item, timeout_t timeout)
{
    int result = mutex_lock_timed(&buffer->mutex, timeout);

    if (result != 0)
        return result;
    while (result == 0 && !is_ready(buffer, side))
        result = condition_wait(&buffer->ready[side], &buffer->mutex, timeout);
    if (result == 0)
        move_item(buffer, side, item);
    assert(result == -E_KILLED || mutex_unlock(&buffer->mutex) == 0);
    assert(result != 0 || condition_signal(&buffer->ready[!side]) == 0);
    return result;
}

static int use(struct buffer *buffer, enum side side, intptr_t *item, timeout_t timeout)
{
    if (buffer->style == JAVA)
        return by_java(buffer, side, item, timeout);
    if (buffer->style == AUTOMATIC)
        return by_automatic(buffer, side, item, timeout);
    if (buffer->style == MUTEX_AND_CONDITIONS)
        return by_mutex(buffer, side, item, timeout);
    return by_monitor(buffer, side, item, timeout);
}

static int put(void *buffer, intptr_t item, timeout_t timeout)
{
    return use(buffer, PUTTER, &item, timeout);
}

static int take(void *buffer, intptr_t *item, timeout_t timeout)
{
    return use(buffer, TAKER, item, timeout);
}

static int init(void *memory, int style)
{
    struct buffer *buffer = memory;

    buffer->style = style;
    assert(condition_init(&buffer->ready[PUTTER], CONDITION_PLAIN) == 0);
    assert(condition_init(&buffer->ready[TAKER], CONDITION_PLAIN) == 0);
    if (style == MUTEX_AND_CONDITIONS)
        return mutex_init(&buffer->mutex, MUTEX_PLAIN);
    int result = style == JAVA        ? java_init(&buffer->java)
                 : style == AUTOMATIC ? auto_init(&buffer->automatic)
                                      : monitor_init_as(&buffer->monitor, 2, style);
    monitor_set_invariant(&buffer->monitor, size_is_in_range, buffer);
    return result;
}

static int destroy(void *memory)
{
    struct buffer *buffer = memory;

    return sync_destroy(&buffer->ready[PUTTER])  ?: sync_destroy(&buffer->ready[TAKER]) ?: sync_destroy(buffer);
}

static const struct channel_calls calls = {BOUNDED | ORDERED, init, put, take, destroy};

struct station monitor_stations[] = {
    STATION("monitor-urgent", &channel_kind, &calls, SIGNAL_URGENT),
    STATION("monitor-urgent-stack", &channel_kind, &calls, SIGNAL_URGENT_STACK),
    STATION("monitor-wait", &channel_kind, &calls, SIGNAL_AND_WAIT),
    STATION("monitor-return", &channel_kind, &calls, SIGNAL_AND_RETURN),
    STATION("monitor-continue", &channel_kind, &calls, SIGNAL_AND_CONTINUE),
    STATION("monitor-java", &channel_kind, &calls, JAVA),
    STATION("monitor-automatic", &channel_kind, &calls, AUTOMATIC),
    STATION("mutex-and-conditions", &channel_kind, &calls, MUTEX_AND_CONDITIONS),
    {0},
};
