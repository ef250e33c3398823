/* The six kinds of event, against their specification. */
#include <linearize/specs/event.h>
#include <scenes.h>

static event_t events[2];

static void create(int kind, int variant)
{
    (void)variant;
    for (int i = 0; i < 2; i++)
        event_init(JUNK(&events[i]), kind);
}

static int call(const struct request *request)
{
    event_t *event = &events[request->object];

    if (request->kind == WAIT)
        return event_wait(event, request->timeout);
    if (request->kind == RESET)
        return event_reset(event);
    return request->kind == PULSE_ONE ? event_pulse_one(event) : event_pulse_all(event);
}

static void destroy(void)
{
    for (int i = 0; i < 2; i++)
        sync_destroy(&events[i]);
}

static const struct subject subject = {&event_spec, create, call, destroy, .has_twin = true};

#define EVENTS(...) SCENES(&subject, .small = EVENT_KIND_COUNT - 1, .threads = 3, __VA_ARGS__)

CHECK(event_pulse_all_releases_every_waiter, "scenes bound=0")
{
    EVENTS(.calls = "wait pulse_all reset", .length = 4, .together = 1, .walks = 12, .crowd = 20);
}

CHECK(event_pulse_one_releases_the_oldest_or_is_kept, "scenes bound=0 points=2")
{
    EVENTS(.length = 4, .together = 1);
}

CHECK(event_keeps_the_rules_when_calls_race, "scenes bound=1 points=2")
{
    EVENTS(.length = 2, .together = 2, .walks = 36);
}

CHECK(event_giving_up_loses_no_pulse, "scenes bound=1 points=2")
{
    SCENES(&subject, .smallest = EVENT_RESETTABLE_WITH_ONE, .small = EVENT_RESETTABLE_WITH_ONE,
           .threads = 3, .length = 4, .together = 2, .impatient = 1);
}

CHECK(event_giving_up_keeps_the_rules_on_long_walks, "scenes")
{
    EVENTS(.impatient = 1, .walks = 36, .crowd = 6);
}

CHECK(event_kill_loses_no_pulse, "scenes")
{
    EVENTS(.impatient = 1, .kills = true, .walks = 12);
}
