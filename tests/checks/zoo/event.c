/* Misusing and destroying the six events. */
#include <check.h>
#include <event.h>

#include "../puppet.h"
#include "../racer.h"

#define KIND(name) (1 << EVENT_##name)

enum {
    ALL = (1 << EVENT_KIND_COUNT) - 1,
    AUTOMATIC = KIND(AUTOMATIC) | KIND(AUTOMATIC_WITH_ONE),
    RESETTABLE = KIND(RESETTABLE) | KIND(RESETTABLE_WITH_ONE),
    COUNTING = KIND(AUTOMATIC_WITH_ONE) | KIND(RESETTABLE_WITH_ONE),
    WITH_ONE = COUNTING | KIND(LATCH_WITH_ONE),
};

static event_t event;

/* Runs the statement that follows with a new event of each of the kinds. */
#define for_each_event(kinds) for (int kind = next(kinds, -1); kind >= 0; kind = next(kinds, kind))

static int next(int kinds, int kind)
{
    if (kind >= 0) {
        dismiss_all();
        assert(sync_destroy(&event) == 0);
    }
    while (++kind < EVENT_KIND_COUNT) {
        if (kinds & (1 << kind)) {
            assert(event_init(JUNK(&event), kind) == 0);
            return kind;
        }
    }
    return -1;
}

static int waits(puppet_t *self)
{
    return event_wait(&event, self->timeout);
}

enum { OPEN = 10 };

/* How many tries get through, up to OPEN. */
static int passes(void)
{
    for (int count = 0; count < OPEN; count++) {
        int result = event_wait(&event, NO_WAIT);

        if (result == -E_TIMEOUT)
            return count;
        assert(result == 0);
    }
    return OPEN;
}

CHECK(event_keeps_a_thousand_unused_pulses, "")
{
    for_each_event (COUNTING) {
        int kept = 0;

        for (int i = 0; i < 1000; i++)
            event_pulse_one(&event);
        while (kept <= 1000 && event_wait(&event, NO_WAIT) == 0)
            kept++;
        CHECK_THAT(kept == 1000, "1000 single pulses were given, but %d waits got through", kept);
    }
}

CHECK(event_misuse_is_refused, "")
{
    for_each_event (ALL) {
        puppet_t *waiter = blocked_in(waits);

        sync_forgive(&event);
        assert(sync_destroy(&event) == -E_BUSY);
        if (!((1 << kind) & WITH_ONE))
            assert(event_pulse_one(&event) == -E_INVAL);
        assert(answer(waiter) == BLOCKED);
        event_pulse_all(&event);
        if (!((1 << kind) & RESETTABLE))
            assert(event_reset(&event) == -E_INVAL);
        assert(passes() == ((1 << kind) & AUTOMATIC ? 0 : OPEN));
    }
}

static int pulses_all(void *unused __attribute__((unused)))
{
    return event_pulse_all(&event);
}

CHECK(event_latch_is_never_missed_and_its_waiter_may_destroy_it, "explore")
{
    event_init(&event, EVENT_LATCH);
    int pulser = start(pulses_all, 0);

    assert(event_wait(&event, FOREVER) == 0);
    assert(sync_destroy(&event) == 0);
    event = (event_t){0};
    assert(finish(pulser) == 0);
}
