/* The test-and-set, compare-and-swap and ticket locks. */
#include <check.h>
#include <relax.h>
#include <spin_locks.h>

#include "../racer.h"

enum kind { TAS, CAS, TICKET, KINDS };

static tas_lock_t tas;
static cas_lock_t cas;
static ticket_lock_t ticket;

/* Calls tas_NAME, cas_NAME or ticket_NAME on the lock of that kind. */
#define SPIN(name)                                                                                 \
    (kind == TAS ? tas_##name(&tas) : kind == CAS ? cas_##name(&cas) : ticket_##name(&ticket))

static enum kind kind;
static bool dawdle;
static volatile int total; /* guarded by the lock */

/* Each thread adds twice. The second time, thread 1 only tries, until it succeeds. */
static int adds(void *number)
{
    for (int i = 0; i < 2; i++) {
        if (i == 0 || (intptr_t)number == 0)
            SPIN(lock);
        else
            while (!SPIN(try_lock))
                cpu_relax();
        int before = total;
        if (dawdle)
            thread_yield();
        total = before + 1;
        assert(SPIN(unlock) == 0);
    }
    return 0;
}

static void add(void)
{
    total = 0;
    race(adds, 2);
    assert(total == 4);
}

CHECK(spinlock_excludes_while_its_holder_is_off_the_cpu, "")
{
    dawdle = true;
    for (kind = TAS; kind < KINDS; kind++)
        add();
}

static int takes_its_turn(void *number)
{
    ticket_lock(&ticket);
    CHECK_THAT(total == (intptr_t)number,
               "a ticket lock must serve its waiters in order of arrival");
    total++;
    return ticket_unlock(&ticket);
}

CHECK(spinlock_ticket_serves_in_order_of_arrival_across_wrap_around, "cpus=4")
{
    int ids[3];

    ticket = (ticket_lock_t){.next = UINT32_MAX - 1, .serving = UINT32_MAX - 1};
    ticket_lock(&ticket);
    for (unsigned i = 0; i < ARRAY_SIZE(ids); i++) {
        ids[i] = start(takes_its_turn, i);
        while (__atomic_load_n(&ticket.next, __ATOMIC_SEQ_CST) != i)
            thread_yield();
    }
    CHECK_THAT(total == 0, "a waiter got in while the lock was held, as the tickets wrapped round");
    ticket_unlock(&ticket);
    for (unsigned i = 0; i < ARRAY_SIZE(ids); i++)
        assert(finish(ids[i]) == 0);
}

#ifdef KERNEL
#include <sync.h>

static bool interrupts_are_on(void)
{
    bool were_on;

    local_intr_save(were_on);
    local_intr_restore(were_on);
    return were_on;
}

CHECK(spinlock_interrupt_safe_forms_nest_and_restore_interrupts, "kernel")
{
    static tas_lock_t outer;

    for (kind = TAS; kind < KINDS; kind++) {
        SPIN(lock_irq);
        assert(!interrupts_are_on() && !SPIN(try_lock_irq) && !interrupts_are_on());
        SPIN(unlock_irq);
        assert(interrupts_are_on());

        tas_lock_irq(&outer);
        assert(SPIN(try_lock_irq));
        SPIN(unlock_irq);
        assert(!interrupts_are_on());
        tas_unlock_irq(&outer);
        assert(interrupts_are_on());
    }
}

CHECK(spinlock_holder_that_blocks_panics, "kernel cpus=1 fails=misuse says=spinlock")
{
    ticket_lock_irq(&ticket);
    thread_park(timeout_in(SECOND));
}

CHECK(spinlock_unlocked_twice_panics, "kernel cpus=1 fails=misuse says=spinlock_that_is_free")
{
    tas_unlock(&tas);
}
#else
CHECK(spinlock_unlocked_twice_is_refused, "user cpus=1")
{
    for (kind = TAS; kind < KINDS; kind++) {
        CHECK_THAT(SPIN(unlock) == -E_NOT_OWNER,
                   "unlocking a free lock must return unlocked_twice(lock)");
        CHECK_THAT(SPIN(try_lock), "an unlock that is refused must leave the lock free");
    }
}
#endif
