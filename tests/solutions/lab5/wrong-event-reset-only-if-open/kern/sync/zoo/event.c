#include <event.h>

#include <brief.h>
#include <object.h>

static const struct {
    bool stays_open;
    bool resettable;
    uint64_t pulses_kept;
} rules[EVENT_KIND_COUNT] = {
    [EVENT_LATCH] = {.stays_open = true},
    [EVENT_LATCH_WITH_ONE] = {.stays_open = true, .pulses_kept = 1},
    [EVENT_AUTOMATIC] = {.stays_open = false},
    [EVENT_RESETTABLE] = {.stays_open = true, .resettable = true},
    [EVENT_AUTOMATIC_WITH_ONE] = {.pulses_kept = UINT64_MAX},
    [EVENT_RESETTABLE_WITH_ONE] = {.stays_open = true,
                                   .resettable = true,
                                   .pulses_kept = UINT64_MAX},
};

const struct sync_type event_type = {
    .name = "event",
    .size = sizeof(event_t),
    .in_use = brief_in_use,
};

int event_init(event_t *event, enum event_kind kind)
{
    *event = (event_t){.kind = kind};
    monitor_init_brief(&event->monitor, &event_type, SIGNAL_URGENT, &event->pulsed, 1);
    if ((unsigned)kind >= EVENT_KIND_COUNT)
        return sync_misuse(event, -E_INVAL, "made an event of an unknown kind");
    return 0;
}

int event_wait(event_t *event, timeout_t timeout)
{
    int result = 0;
    monitor_enter(&event->monitor);
    if (!event->open && event->pulses == 0)
        result = cond_wait_timed(&event->pulsed, timeout);
    if (result == 0 && event->pulses > 0)
        event->pulses--;
    monitor_leave(&event->monitor);
    return result;
}

int event_pulse_all(event_t *event)
{
    monitor_enter(&event->monitor);
    event->pulses = 0;
    event->open = rules[event->kind].stays_open;
    brief_signal_all(&event->pulsed);
    monitor_leave(&event->monitor);
    return 0;
}

int event_pulse_one(event_t *event)
{
    uint64_t limit = rules[event->kind].pulses_kept;

    if (limit == 0)
        return sync_misuse(event, -E_INVAL, "gave a single pulse to an event that has none");
    monitor_enter(&event->monitor);
    if (event->pulses < limit)
        event->pulses++;
    cond_signal(&event->pulsed);
    monitor_leave(&event->monitor);
    return 0;
}

int event_reset(event_t *event)
{
    if (!rules[event->kind].resettable)
        return sync_misuse(event, -E_INVAL, "reset an event that is not resettable");
    monitor_enter(&event->monitor);
    if (event->open) {
        event->open = false;
        event->pulses = 0;
    }
    monitor_leave(&event->monitor);
    return 0;
}
