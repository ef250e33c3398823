/* The six events. Each rule is checked on every kind that has it. */
#include <check.h>
#include <event.h>

#include "../puppet.h"
#include "../racer.h"

#define KIND(name) (1 << EVENT_##name)

enum {
    ALL = (1 << EVENT_KIND_COUNT) - 1,
    LATCHES = KIND(LATCH) | KIND(LATCH_WITH_ONE),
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

static void pulse(int times)
{
    for (int i = 0; i < times; i++)
        assert(event_pulse_one(&event) == 0);
}

CHECK(event_starts_shut_and_pulse_all_releases_every_waiter, "")
{
    for_each_event (ALL) {
        puppet_t *a = blocked_in(waits), *b = blocked_in(waits), *c = blocked_in(waits);

        assert(event_pulse_all(&event) == 0);
        assert(answer(a) == 0 && answer(b) == 0 && answer(c) == 0);
        assert(passes() == ((1 << kind) & AUTOMATIC ? 0 : OPEN));
    }
}

CHECK(event_latch_opens_for_good, "")
{
    for_each_event (LATCHES) {
        event_pulse_all(&event);
        assert(passes() == OPEN);
        event_pulse_all(&event);
        assert(passes() == OPEN);
    }
}

CHECK(event_automatic_pulse_all_is_not_kept, "")
{
    for_each_event (AUTOMATIC) {
        event_pulse_all(&event);
        puppet_t *late = blocked_in(waits);

        event_pulse_all(&event);
        assert(passes() == 0);
        assert(answer(late) == 0);
    }
}

CHECK(event_resettable_is_open_until_reset, "")
{
    for_each_event (RESETTABLE) {
        for (int i = 0; i < 2; i++) {
            event_pulse_all(&event);
            assert(passes() == OPEN);
            assert(event_reset(&event) == 0);
            assert(passes() == 0);
        }
    }
}

CHECK(event_reset_releases_nobody_and_holds_back_nobody, "")
{
    for_each_event (RESETTABLE) {
        puppet_t *a = blocked_in(waits), *b = blocked_in(waits);

        event_reset(&event);
        assert(answer(a) == BLOCKED && answer(b) == BLOCKED);
        thread_set_priority(thread_self(), PRIORITY_MAX);
        event_pulse_all(&event);
        event_reset(&event);
        thread_set_priority(thread_self(), PRIORITY_DEFAULT);
        assert(answer(a) == 0 && answer(b) == 0);
    }
}

CHECK(event_pulse_one_releases_just_the_oldest_waiter, "")
{
    for_each_event (WITH_ONE) {
        puppet_t *a = blocked_in(waits), *b = blocked_in(waits), *c = blocked_in(waits);

        pulse(1);
        assert(passes() == 0);
        assert(answer(a) == 0 && answer(b) == BLOCKED && answer(c) == BLOCKED);
        pulse(2);
        assert(passes() == 0);
        assert(answer(b) == 0 && answer(c) == 0);
    }
}

CHECK(event_latch_keeps_one_unused_pulse, "")
{
    for_each_event (KIND(LATCH_WITH_ONE)) {
        pulse(3);
        assert(passes() == 1);
        pulse(1);
        assert(passes() == 1);
    }
}

CHECK(event_unused_pulses_add_up, "")
{
    for_each_event (COUNTING) {
        pulse(3);
        assert(passes() == 3);
    }
}

CHECK(event_pulse_one_does_not_shut_an_open_gate, "")
{
    for_each_event (WITH_ONE & ~AUTOMATIC) {
        pulse(1);
        event_pulse_all(&event);
        pulse(1);
        assert(passes() == OPEN);
    }
}

CHECK(event_automatic_pulse_all_drops_unused_pulses, "")
{
    for_each_event (KIND(AUTOMATIC_WITH_ONE)) {
        pulse(2);
        event_pulse_all(&event);
        assert(passes() == 0);
    }
}

CHECK(event_reset_drops_unused_pulses, "")
{
    for_each_event (KIND(RESETTABLE_WITH_ONE)) {
        pulse(2);
        event_reset(&event);
        assert(passes() == 0);
        event_pulse_all(&event);
        pulse(2);
        event_reset(&event);
        assert(passes() == 0);
    }
}

CHECK(event_waiter_that_gives_up_takes_no_pulse, "seconds=20")
{
    for_each_way (way) {
        for_each_event (ALL) {
            puppet_t *quitter = new_puppet();

            ask_to_give_up(quitter, waits, way);
            puppet_t *behind = blocked_in(waits);
            assert(give_up(quitter, way) == way);
            assert(answer(behind) == BLOCKED);
            if ((1 << kind) & WITH_ONE) {
                pulse(2);
                assert(passes() == 1);
            } else {
                event_pulse_all(&event);
            }
            assert(answer(behind) == 0);
        }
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

static int waiter(void *patient)
{
    return event_wait(&event, patient ? FOREVER : impatient());
}

static int pulses_all(void *unused __attribute__((unused)))
{
    return event_pulse_all(&event);
}

static int pulses_one(void *unused __attribute__((unused)))
{
    return event_pulse_one(&event);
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

static void pulse_one_that_may_give_up(int kinds, int (*disturb)(int id))
{
    for_each_event (kinds) {
        int quitter = start(waiter, disturb == thread_kill);

        disturb(quitter);
        pulse(1);
        int result = finish(quitter);
        assert(result == 0 || gave_up(result));
        assert(passes() == (result == 0 ? 0 : 1));
    }
}

CHECK(event_pulse_at_a_time_out_or_interruption_is_neither_lost_nor_doubled, "explore")
{
    pulse_one_that_may_give_up(KIND(AUTOMATIC_WITH_ONE), thread_interrupt);
}

CHECK(event_pulse_at_a_kill_is_neither_lost_nor_doubled, "explore")
{
    pulse_one_that_may_give_up(KIND(LATCH_WITH_ONE), thread_kill);
}

CHECK(event_racing_pulses_all_count, "explore")
{
    for_each_event (KIND(RESETTABLE_WITH_ONE)) {
        int pulser = start(pulses_one, 0);

        pulse(1);
        assert(event_wait(&event, FOREVER) == 0);
        finish(pulser);
        assert(passes() == 1);
    }
}

CHECK(event_pulse_all_reaches_those_behind_one_that_times_out, "explore")
{
    for_each_event (KIND(AUTOMATIC)) {
        int quitter = start(waiter, false), behind = start(waiter, true);

        thread_settle();
        event_pulse_all(&event);
        assert(finish(behind) == 0);
        finish(quitter);
        assert(passes() == 0);
    }
}

CHECK(event_racing_reset_holds_back_nobody_who_waited, "explore")
{
    for_each_event (KIND(RESETTABLE)) {
        int early = start(waiter, true);

        thread_settle();
        int pulser = start(pulses_all, 0);
        event_reset(&event);
        assert(finish(early) == 0 && finish(pulser) == 0);
    }
}
