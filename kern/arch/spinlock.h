/* The kernel's spinlock. Interrupts are off on a CPU for as long as it holds one, so the holder is
 * never preempted, and an interrupt handler may take the same lock. The holder must not sleep.
 * A zero-filled lock is free.
 *
 * Lock order: the lock of a primitive, then sched_lock, then those of the allocators and the
 * console. */
#pragma once

#include <cpu.h>
#include <explore_hooks.h>
#include <sync_object.h>

/* Spins until the lock is taken. Panics if that can never happen. */
void spin_contend(spinlock_t *lock) __attribute__((cold));

/* Sets the lock word and says whether it was set already, in one indivisible step. */
ALWAYS_INLINE bool spin_test_and_set(spinlock_t *lock)
{
    bool was_set;

    __asm__ volatile("lock btsl $0, %0" : "+m"(lock->locked), "=@ccc"(was_set) : : "memory");
    return was_set;
}

/* Tells the processor that this is a loop that waits, and the compiler to read memory afresh. */
ALWAYS_INLINE void spin_pause(void)
{
    __asm__ volatile("pause" : : : "memory");
}

/* `reason` is why interrupts are off. */
ALWAYS_INLINE void spin_acquire(spinlock_t *lock, unsigned reason)
{
    interrupts_hold(reason);
    if (spin_test_and_set(lock))
        spin_contend(lock);
}

/* x86 never lets a store overtake earlier loads and stores, so a plain one will do. */
ALWAYS_INLINE void spin_release(spinlock_t *lock, unsigned reason)
{
    __asm__ volatile("movl $0, %0" : "=m"(lock->locked) : : "memory");
    interrupts_release(reason);
}

ALWAYS_INLINE void spin_lock(spinlock_t *lock)
{
    explore_lock(lock);
    spin_acquire(lock, OFF_FOR_SPINLOCK);
}

ALWAYS_INLINE void spin_unlock(spinlock_t *lock)
{
    explore_unlock(lock);
    spin_release(lock, OFF_FOR_SPINLOCK);
}

/* The same lock, for the machinery underneath the primitives: the scheduler, the allocators and
 * the console. The explorer does not look at what happens under it. */
ALWAYS_INLINE void core_lock(spinlock_t *lock)
{
    spin_acquire(lock, OFF_FOR_CORE_LOCK);
}

ALWAYS_INLINE void core_unlock(spinlock_t *lock)
{
    spin_release(lock, OFF_FOR_CORE_LOCK);
}
