/* Three spinlocks, each built on one atomic instruction. A waiter does not sleep: it keeps its CPU
 * and tries again, so hold one only for a few instructions.
 *
 *     tas_lock_t       test-and-set         whoever is quickest gets it
 *     cas_lock_t       compare-and-swap     whoever is quickest gets it
 *     ticket_lock_t    fetch-and-add        in order of arrival
 *
 * They are plain memory: a zero-filled lock is free, there is nothing to destroy, and a forked
 * child gets a copy. They do not know their holder. A try says whether it took the lock.
 * Unlocking a free lock is misuse: -E_NOT_OWNER. */
#pragma once

#include <defs.h>
#include <error.h>

typedef struct {
    bool held;
} tas_lock_t;

void tas_lock(tas_lock_t *lock);
bool tas_try_lock(tas_lock_t *lock);
int tas_unlock(tas_lock_t *lock);

typedef struct {
    int held;
} cas_lock_t;

void cas_lock(cas_lock_t *lock);
bool cas_try_lock(cas_lock_t *lock);
int cas_unlock(cas_lock_t *lock);

/* Invariant: next - serving, which may wrap, is the number of threads that hold it or wait. */
typedef struct {
    unsigned next;    /* the ticket that the next arrival takes */
    unsigned serving; /* the ticket whose turn it is */
} ticket_lock_t;

void ticket_lock(ticket_lock_t *lock);
bool ticket_try_lock(ticket_lock_t *lock);
int ticket_unlock(ticket_lock_t *lock);

#ifdef KERNEL
/* Turn interrupts off, and put them back as they were. The kernel's own spinlock.c has these. */
void spin_interrupts_hold(void);
void spin_interrupts_release(void);

/* The interrupt-safe forms: tas_lock_irq, tas_try_lock_irq, tas_unlock_irq, and so on.
 *
 * A handler that spins for a lock held by the thread it interrupted will spin for ever. So these
 * turn interrupts off first, and put them back as they were after the unlock. They nest, and a
 * holder that blocks is reported as misuse. Use only these forms on a lock that a handler takes. */
#define INTERRUPT_SAFE_FORMS(kind)                                                                 \
    static inline void kind##_lock_irq(kind##_lock_t *lock)                                        \
    {                                                                                              \
        spin_interrupts_hold();                                                                    \
        kind##_lock(lock);                                                                         \
    }                                                                                              \
                                                                                                   \
    static inline bool kind##_try_lock_irq(kind##_lock_t *lock)                                    \
    {                                                                                              \
        spin_interrupts_hold();                                                                    \
        if (kind##_try_lock(lock))                                                                 \
            return true;                                                                           \
        spin_interrupts_release();                                                                 \
        return false;                                                                              \
    }                                                                                              \
                                                                                                   \
    static inline void kind##_unlock_irq(kind##_lock_t *lock)                                      \
    {                                                                                              \
        kind##_unlock(lock);                                                                       \
        spin_interrupts_release();                                                                 \
    }

INTERRUPT_SAFE_FORMS(tas)
INTERRUPT_SAFE_FORMS(cas)
INTERRUPT_SAFE_FORMS(ticket)
#endif
