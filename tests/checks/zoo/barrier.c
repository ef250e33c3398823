/* The barrier under load, and being destroyed. */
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

static int waits(void *patient)
{
    return barrier_wait(&barrier, patient ? FOREVER : impatient());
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
