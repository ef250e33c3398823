/* The rules: every item comes out once, and nobody waits for an item or for room that is there. */
#include "channel.h"

#include <sync_object.h>

enum { PUTTERS = WORKERS_PER_STATION / 2, BACKLOG_MAX = 16 };

/* An item is a putter's number plus PUTTERS times its count of puts. */
struct books {
    _Alignas(int64_t) char channel[CHANNEL_SIZE];
    int puts[PUTTERS];
    intptr_t last_taken[WORKERS_PER_STATION][PUTTERS]; /* by each taker, from each putter */
    int backlog;                                       /* atomic: puts less takes */
    unsigned sum;                                      /* atomic: of those items */
};

static bool has(const struct station *station, int trait)
{
    return ((const struct channel_calls *)station->calls)->traits & trait;
}

static bool has_item(struct station *station)
{
    return ((struct books *)station->state)->backlog > 0 && !has(station, LOSSY);
}

static bool has_room(struct station *station)
{
    return ((struct books *)station->state)->backlog < CAPACITY;
}

static int put(struct station *station, struct worker *worker)
{
    const struct channel_calls *calls = station->calls;
    struct books *books = station->state;
    intptr_t item = worker->number + PUTTERS * ++books->puts[worker->number];

    if (!has(station, BOUNDED)) { /* then we must hold back, or the takers would never wait */
        bool far_ahead = books->backlog > BACKLOG_MAX && !has(station, LOSSY);
        int result = thread_sleep(timeout_in(random_delay(worker)));

        if (result != 0 || far_ahead)
            return result ?: -E_TIMEOUT;
    }
    int result = calls->put(books->channel, item, random_timeout_until(worker, has_room));
    if (result == 0) {
        ADD(books->backlog, 1);
        ADD(books->sum, item);
    }
    return result;
}

static int take(struct station *station, int taker, timeout_t timeout)
{
    const struct channel_calls *calls = station->calls;
    struct books *books = station->state;
    intptr_t item = 0;
    int result = calls->take(books->channel, &item, timeout);

    if (result != 0)
        return result;
    intptr_t *last = &books->last_taken[taker][item % PUTTERS];
    REQUIRE(station, !has(station, ORDERED) || item > *last);
    *last = item;
    ADD(books->backlog, -1);
    ADD(books->sum, -item);
    return 0;
}

static void channel_open(struct station *station)
{
    const struct channel_calls *calls = station->calls;

    REQUIRE(station, calls->init(station->state, station->variant) == 0);
}

static int channel_step(struct worker *worker)
{
    if (worker->number < PUTTERS)
        return put(worker->station, worker);
    return take(worker->station, worker->number, random_timeout_until(worker, has_item));
}

static void channel_close(struct station *station)
{
    const struct channel_calls *calls = station->calls;
    struct books *books = station->state;

    REQUIRE(station, !has(station, BOUNDED) || books->backlog <= CAPACITY);
    while (has_item(station))
        REQUIRE(station, take(station, 0, timeout_in(SECOND)) == 0);
    if (has(station, LOSSY))
        take(station, 0, NO_WAIT);
    REQUIRE(station, books->backlog >= 0 && take(station, 0, NO_WAIT) == -E_TIMEOUT);
    REQUIRE(station, has(station, ANONYMOUS | LOSSY) || books->sum == 0);
    REQUIRE(station, (calls->destroy ?: sync_destroy)(books->channel) == 0);
}

const struct station_kind channel_kind = {sizeof(struct books), channel_open, channel_step,
                                          channel_close};
