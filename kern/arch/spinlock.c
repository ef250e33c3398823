#include <report.h>
#include <spin_locks.h>
#include <spinlock.h>

/* Some seconds' worth: a thousand times longer than any lock is rightly held. */
enum { SPINS_MAX = 1 << 26 };

void spin_contend(spinlock_t *lock)
{
    if (cpu_count == 1) /* interrupts are off, so the holder will never run */
        sync_rule_broken(NULL, "took a spinlock that was locked twice, or never unlocked");
    for (int spins = 0; spins < SPINS_MAX; spins++) {
        spin_pause();
        /* Read before writing, so that the waiting CPUs do not fight over the cache line. */
        if (!lock->locked && !spin_test_and_set(lock))
            return;
    }
    sync_rule_broken(NULL, "waited in vain for a spinlock: locked twice, or never unlocked?");
}

void spin_interrupts_hold(void)
{
    interrupts_hold(OFF_FOR_SPINLOCK);
}

void spin_interrupts_release(void)
{
    interrupts_release(OFF_FOR_SPINLOCK);
}
