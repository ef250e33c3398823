/* The cyclic and the one-shot barrier. */
#include <barrier.h>
#include <check.h>

#include "../puppet.h"
#include "../racer.h"

static barrier_t barrier;

static int arrives(puppet_t *self)
{
    return barrier_wait(&barrier, self->timeout);
}

static void end(void)
{
    dismiss_all();
    assert(sync_destroy(&barrier) == 0);
}

CHECK(barrier_releases_each_group_and_tells_the_last, "")
{
    puppet_t *a = new_puppet(), *b = new_puppet();

    assert(barrier_init(JUNK(&barrier), 3, BARRIER_CYCLIC) == 0);
    for (int round = 0; round < 3; round++) {
        assert(ask(a, arrives) == BLOCKED);
        assert(ask(b, arrives) == BLOCKED && answer(a) == BLOCKED);
        assert(barrier_wait(&barrier, NO_WAIT) == BARRIER_LAST);
        assert(answer(a) == 0 && answer(b) == 0);
    }
    end();
}

CHECK(barrier_for_one_never_waits, "")
{
    barrier_init(&barrier, 1, BARRIER_CYCLIC);
    assert(barrier_wait(&barrier, FOREVER) == BARRIER_LAST);
    assert(barrier_wait(&barrier, FOREVER) == BARRIER_LAST);
    end();
}

CHECK(barrier_one_shot_opens_at_the_nth_arrival_and_stays_open, "")
{
    assert(barrier_init(&barrier, 3, BARRIER_ONE_SHOT) == 0);
    puppet_t *a = blocked_in(arrives), *b = blocked_in(arrives);

    assert(answer(a) == BLOCKED);
    assert(barrier_wait(&barrier, FOREVER) == BARRIER_LAST);
    assert(answer(a) == 0 && answer(b) == 0);
    for (int i = 0; i < 4; i++)
        assert(barrier_wait(&barrier, NO_WAIT) == 0);
    end();
}

CHECK(barrier_waiter_that_gives_up_withdraws_its_arrival, "seconds=10")
{
    for_each_way (way) {
        for (int kind = 0; kind < BARRIER_KIND_COUNT; kind++) {
            puppet_t *quitter = new_puppet();

            barrier_init(&barrier, 3, kind);
            ask_to_give_up(quitter, arrives, way);
            puppet_t *a = blocked_in(arrives);
            assert(give_up(quitter, way) == way);
            assert(barrier_wait(&barrier, NO_WAIT) == -E_TIMEOUT);
            puppet_t *b = blocked_in(arrives);
            assert(answer(a) == BLOCKED);
            assert(barrier_wait(&barrier, NO_WAIT) == BARRIER_LAST);
            assert(answer(a) == 0 && answer(b) == 0);
            end();
        }
    }
}

CHECK(barrier_holds_a_fast_thread_that_laps_the_rest, "")
{
    barrier_init(&barrier, 3, BARRIER_CYCLIC);
    puppet_t *a = blocked_in(arrives), *b = blocked_in(arrives);

    thread_set_priority(thread_self(), PRIORITY_MAX);
    assert(barrier_wait(&barrier, FOREVER) == BARRIER_LAST);
    assert(barrier_wait(&barrier, timeout_in(10 * MILLISECOND)) == -E_TIMEOUT);
    assert(answer(a) == 0 && answer(b) == 0);
    end();
}

CHECK(barrier_with_a_waiter_cannot_be_destroyed, "")
{
    barrier_init(&barrier, 2, BARRIER_CYCLIC);
    sync_forgive(&barrier);
    blocked_in(arrives);
    assert(sync_destroy(&barrier) == -E_BUSY);
    assert(barrier_wait(&barrier, FOREVER) == BARRIER_LAST);
    end();
}

static int parties, rounds;
static int arrivals, lasts; /* atomic */

static int goes_round(void *unused __attribute__((unused)))
{
    for (int round = 1; round <= rounds; round++) {
        __atomic_add_fetch(&arrivals, 1, __ATOMIC_RELAXED);
        int result = barrier_wait(&barrier, FOREVER);

        assert(result == 0 || result == BARRIER_LAST);
        assert(__atomic_load_n(&arrivals, __ATOMIC_RELAXED) >= round * parties);
        if (result == BARRIER_LAST)
            assert(__atomic_add_fetch(&lasts, 1, __ATOMIC_RELAXED) == round);
    }
    return 0;
}

static void go_round(int how_many, int how_often)
{
    parties = how_many;
    rounds = how_often;
    barrier_init(&barrier, parties, BARRIER_CYCLIC);
    race(goes_round, parties);
    assert(lasts == rounds);
    end();
}

CHECK(barrier_keeps_threads_in_step_under_load, "")
{
    go_round(6, 30);
}

CHECK(barrier_keeps_threads_in_step_in_every_schedule, "explore")
{
    go_round(2, 2);
}

static int waits(void *patient)
{
    return barrier_wait(&barrier, patient ? FOREVER : impatient());
}

/* Both pass or neither does, however the other's wait ends. */
static void meet_one_that_may_give_up(enum barrier_kind kind, int (*disturb)(int id))
{
    barrier_init(&barrier, 2, kind);
    int other = start(waits, disturb == thread_kill);

    disturb(other);
    int mine = barrier_wait(&barrier, impatient()), theirs = finish(other);
    assert((gave_up(mine) && gave_up(theirs)) ||
           (mine >= 0 && theirs >= 0 && mine + theirs == BARRIER_LAST));
    end();
}

CHECK(barrier_time_out_or_interruption_at_the_last_arrival_splits_no_group, "explore")
{
    meet_one_that_may_give_up(BARRIER_CYCLIC, thread_interrupt);
}

CHECK(barrier_one_shot_kill_at_the_last_arrival_splits_no_group, "explore")
{
    meet_one_that_may_give_up(BARRIER_ONE_SHOT, thread_kill);
}

static int waits_for_the_interruption(void *unused __attribute__((unused)))
{
    timeout_t timeout = timeout_interruptible(FOREVER);

    if (barrier_wait(&barrier, timeout) != -E_INTR)
        assert(thread_sleep(timeout) == -E_INTR);
    return thread_clear_interrupt();
}

CHECK(barrier_interruption_is_neither_lost_nor_doubled, "explore")
{
    barrier_init(&barrier, 2, BARRIER_CYCLIC);
    int other = start(waits_for_the_interruption, 0);

    thread_settle();
    thread_interrupt(other);
    barrier_wait(&barrier, NO_WAIT);
    assert(finish(other) == 0);
    end();
}

static int passed; /* atomic */

/* The first to pass destroys the barrier and reuses its memory. */
static int passes_and_tidies_up(void *memory)
{
    assert(barrier_wait(memory, FOREVER) >= 0);
    if (__atomic_add_fetch(&passed, 1, __ATOMIC_RELAXED) == 1) {
        assert(sync_destroy(memory) == 0);
        *(barrier_t *)memory = (barrier_t){0};
    }
    return 0;
}

static void destroy_at_once(void)
{
    passed = 0;
    barrier_init(&barrier, 3, BARRIER_CYCLIC);
    int a = start(passes_and_tidies_up, (intptr_t)&barrier);
    int b = start(passes_and_tidies_up, (intptr_t)&barrier);

    passes_and_tidies_up(&barrier);
    finish(a), finish(b);
}

CHECK(barrier_may_be_destroyed_by_the_first_to_pass_under_load, "")
{
    for (int i = 0; i < 10; i++)
        destroy_at_once();
}

CHECK(barrier_may_be_destroyed_by_the_first_to_pass_in_every_schedule, "explore")
{
    destroy_at_once();
}

CHECK(barrier_may_be_destroyed_while_one_that_gave_up_too_late_is_leaving, "explore")
{
    barrier_init(&barrier, 2, BARRIER_CYCLIC);
    int other = start(waits, false);

    thread_settle();
    if (barrier_wait(&barrier, NO_WAIT) == BARRIER_LAST) {
        end();
        barrier = (barrier_t){0};
        assert(finish(other) == 0);
    } else {
        finish(other);
        end();
    }
}
