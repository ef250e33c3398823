/* Interruption. */
#include <check.h>

#include "../puppet.h"
#include "../racer.h"

#define INTERRUPTIBLE timeout_interruptible(FOREVER)

static semaphore_t sem;

static int downs(puppet_t *self)
{
    return down_timed(&sem, self->timeout);
}

static void end(void)
{
    dismiss_all();
    assert(sync_destroy(&sem) == 0);
}

CHECK(interrupt_flag_can_be_tested_cleared_and_set_again, "")
{
    int self = thread_self();

    for (int i = 0; i < 2; i++) {
        assert(thread_is_interrupted(self) == 0 && thread_clear_interrupt() == 0);
        assert(thread_interrupt(self) == 0 && thread_interrupt(self) == 0);
        assert(thread_is_interrupted(self) == 1 && thread_is_interrupted(self) == 1);
        assert(thread_clear_interrupt() == 1);
    }
}

CHECK(interrupt_ends_the_wait_of_just_that_thread_and_clears_the_flag, "")
{
    puppet_t *a = new_puppet(), *b = new_puppet();

    sem_init(&sem, 0);
    ask_to_give_up(a, downs, BY_INTERRUPT);
    ask_to_give_up(b, downs, BY_INTERRUPT);
    assert(give_up(b, BY_INTERRUPT) == -E_INTR && answer(a) == BLOCKED);
    assert(thread_is_interrupted(a->id) == 0 && thread_is_interrupted(b->id) == 0);
    up(&sem);
    end();
}

CHECK(interrupt_before_the_wait_ends_one_wait, "")
{
    thread_interrupt(thread_self());
    thread_interrupt(thread_self());
    assert(thread_sleep(INTERRUPTIBLE) == -E_INTR);
    assert(thread_sleep(timeout_interruptible(timeout_in(MILLISECOND))) == 0);
}

CHECK(interrupt_is_kept_through_a_wait_that_is_not_interruptible, "")
{
    sem_init(&sem, 0);
    puppet_t *waiter = blocked_in(downs);

    thread_interrupt(waiter->id);
    assert(answer(waiter) == BLOCKED && thread_is_interrupted(waiter->id) == 1);
    up(&sem);
    assert(answer(waiter) == 0);
    assert(ask_timed(waiter, downs, timeout_in(0)) == -E_TIMEOUT);
    assert(ask_timed(waiter, downs, INTERRUPTIBLE) == -E_INTR);
    end();
}

CHECK(interrupt_is_kept_by_a_call_that_need_not_wait, "")
{
    sem_init(&sem, 1);
    thread_interrupt(thread_self());
    assert(down_timed(&sem, INTERRUPTIBLE) == 0);
    assert(thread_clear_interrupt() == 1);
    end();
}

CHECK(interrupt_flag_is_not_inherited_and_a_join_can_be_interrupted, "")
{
    thread_interrupt(thread_self());
    puppet_t *child = new_puppet();
    int id = child->id;

    assert(thread_is_interrupted(id) == 0);
    assert(thread_join_timed(id, NULL, INTERRUPTIBLE) == -E_INTR);
    dismiss_all();
    assert(thread_interrupt(id) == -E_BAD_PROC && thread_is_interrupted(id) == -E_BAD_PROC);
}

static int waits_for_ever(void *unused __attribute__((unused)))
{
    return down_timed(&sem, INTERRUPTIBLE);
}

CHECK(interrupt_just_before_the_wait_is_not_missed, "explore")
{
    sem_init(&sem, 0);
    int waiter = start(waits_for_ever, 0);

    thread_interrupt(waiter);
    assert(finish(waiter) == -E_INTR);
    end();
}

/* Meets exactly one interruption: in the first wait, or else in the second. */
static int waits_twice(void *unused __attribute__((unused)))
{
    int result = down_timed(&sem, impatient());

    if (result != -E_INTR)
        assert(thread_sleep(INTERRUPTIBLE) == -E_INTR);
    assert(thread_clear_interrupt() == 0);
    return result;
}

static int gives_a_permit(void *unused __attribute__((unused)))
{
    return up(&sem);
}

CHECK(interrupt_racing_a_permit_and_a_time_out_loses_neither, "explore")
{
    sem_init(&sem, 0);
    int waiter = start(waits_twice, 0), giver = start(gives_a_permit, 0);

    thread_interrupt(waiter);
    int result = finish(waiter);
    finish(giver);
    assert(sem_value(&sem) == (result == 0 ? 0 : 1));
    end();
}

static bool closed; /* atomic */

static int works(void *unused __attribute__((unused)))
{
    while (!__atomic_load_n(&closed, __ATOMIC_SEQ_CST))
        down_timed(&sem, INTERRUPTIBLE);
    return 0;
}

CHECK(interrupt_after_the_flag_always_closes_a_worker, "explore")
{
    sem_init(&sem, 1);
    int worker = start(works, 0);

    __atomic_store_n(&closed, true, __ATOMIC_SEQ_CST);
    thread_interrupt(worker);
    finish(worker);
    end();
}
