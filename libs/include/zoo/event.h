/* Events: a gate at which threads wait until another thread pulses it.
 *
 * The six kinds are three answers to "what does pulse-all leave behind?", each with and without
 * pulse-one. Pulse-all always releases everybody who is waiting, and drops unused pulses.
 * Pulse-one releases the oldest waiter; with nobody waiting, the pulse is kept for the next.
 *
 *                                 after pulse-all, the gate is    unused pulses kept
 *     EVENT_LATCH                 open for good                   (no pulse-one)
 *     EVENT_LATCH_WITH_ONE        open for good                   one
 *     EVENT_AUTOMATIC             shut again at once              (no pulse-one)
 *     EVENT_RESETTABLE            open until reset                (no pulse-one)
 *     EVENT_AUTOMATIC_WITH_ONE    shut again at once              all
 *     EVENT_RESETTABLE_WITH_ONE   open until reset                all
 *
 * A thread may destroy the event as soon as its wait has returned, if no other still waits.
 *
 * Invariant: while anyone waits, !open && pulses == 0. */
#pragma once

#include <monitor.h>

enum event_kind {
    EVENT_LATCH,
    EVENT_LATCH_WITH_ONE,
    EVENT_AUTOMATIC,
    EVENT_RESETTABLE,
    EVENT_AUTOMATIC_WITH_ONE,
    EVENT_RESETTABLE_WITH_ONE,
    EVENT_KIND_COUNT
};

typedef struct sync_event {
    monitor_t monitor; /* guards the fields below */
    condvar_t pulsed;  /* pulses > 0, or a pulse-all is under way */
    enum event_kind kind;
    bool open;
    uint64_t pulses; /* given by pulse-one and not yet used; too wide ever to overflow */
} event_t;

extern const struct sync_type event_type;

/* The event starts shut. Misuse if there is no such kind: -E_INVAL. */
int event_init(event_t *event, enum event_kind kind);

/* Passes if the gate is open or there is an unused pulse. Otherwise sleeps until a pulse. */
int event_wait(event_t *event, timeout_t timeout);

int event_pulse_all(event_t *event);

/* Misuse if the kind has no pulse-one: -E_INVAL. */
int event_pulse_one(event_t *event);

/* Shuts the gate and drops unused pulses. It releases nobody, and holds back nobody whom a pulse
 * has released. Misuse if the kind is not resettable: -E_INVAL. */
int event_reset(event_t *event);
