/* Park and unpark. */
#include <check.h>

#include "../puppet.h"
#include "../racer.h"

static int parks(puppet_t *self)
{
    return thread_park(self->timeout);
}

CHECK(park_sleeps_until_its_own_thread_is_unparked, "")
{
    puppet_t *a = blocked_in(parks), *b = blocked_in(parks);

    assert(thread_unpark(b->id) == 0);
    assert(answer(a) == BLOCKED && answer(b) == 0);
    assert(ask_timed(b, parks, NO_WAIT) == -E_TIMEOUT);
    thread_unpark(a->id);
    dismiss_all();
}

CHECK(park_keeps_one_early_permit_and_no_more, "")
{
    assert(thread_park(NO_WAIT) == -E_TIMEOUT);
    thread_unpark(thread_self());
    thread_unpark(thread_self());
    assert(thread_park(FOREVER) == 0);
    assert(thread_park(NO_WAIT) == -E_TIMEOUT);
}

static int sleeps(puppet_t *self)
{
    return thread_sleep(self->timeout);
}

CHECK(park_permit_ends_no_other_wait, "")
{
    puppet_t *sleeper = new_puppet();

    ask_to_give_up(sleeper, sleeps, BY_INTERRUPT);
    thread_unpark(sleeper->id);
    assert(answer(sleeper) == BLOCKED);
    assert(give_up(sleeper, BY_INTERRUPT) == -E_INTR);
    assert(ask_timed(sleeper, parks, NO_WAIT) == 0);
    dismiss_all();
}

CHECK(park_can_be_given_up, "")
{
    for_each_way (way) {
        puppet_t *quitter = new_puppet();

        ask_to_give_up(quitter, parks, way);
        assert(give_up(quitter, way) == way);
        if (way != BY_KILL) {
            assert(ask_timed(quitter, parks, NO_WAIT) == -E_TIMEOUT);
            thread_unpark(quitter->id);
            assert(ask(quitter, parks) == 0);
        }
    }
    dismiss_all();
}

CHECK(park_permit_for_no_thread_is_refused, "")
{
    int gone = new_puppet()->id;

    dismiss_all();
    assert(thread_unpark(gone) == -E_BAD_PROC && thread_unpark(-1) == -E_BAD_PROC);
}

static int rounds, ball; /* the permits alone guard the ball */

static int returns_the_ball(void *server)
{
    for (int i = 0; i < rounds; i++) {
        assert(thread_park(FOREVER) == 0);
        assert(ball == 2 * i + 1);
        ball++;
        thread_unpark((intptr_t)server);
    }
    return 0;
}

static void rally(int length)
{
    rounds = length;
    int partner = start(returns_the_ball, thread_self());

    for (int i = 0; i < rounds; i++) {
        assert(ball == 2 * i);
        ball++;
        thread_unpark(partner);
        assert(thread_park(FOREVER) == 0);
    }
    finish(partner);
}

CHECK(park_misses_no_permit_under_load, "")
{
    rally(200);
}

CHECK(park_misses_no_permit_in_any_schedule, "explore")
{
    rally(2);
}

static semaphore_t unparked;

/* Returns how many permits it found. */
static int counts_permits(void *unused __attribute__((unused)))
{
    int first = thread_park(impatient());

    down(&unparked);
    return (first == 0) + (thread_park(NO_WAIT) == 0);
}

CHECK(park_permit_at_a_time_out_or_interruption_is_neither_lost_nor_doubled, "explore")
{
    sem_init(&unparked, 0);
    int parker = start(counts_permits, 0);

    thread_interrupt(parker);
    thread_unpark(parker);
    up(&unparked);
    assert(finish(parker) == 1);
    sync_destroy(&unparked);
}

static int parks_for_ever(void *unused __attribute__((unused)))
{
    return thread_park(FOREVER);
}

CHECK(park_misses_no_kill_in_any_schedule, "explore")
{
    int parker = start(parks_for_ever, 0);

    thread_kill(parker);
    assert(finish(parker) == -E_KILLED);
}
