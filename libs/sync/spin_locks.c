#include <spin_locks.h>

#include <failure.h>
#include <misuse.h>
#include <relax.h>

static int unlocked_twice(const void *lock __attribute__((unused)))
{
#ifdef KERNEL
    fail(FAILURE_MISUSE, "unlocked a spinlock that is free (at %p)", lock);
#else
    return sync_misuse(NULL, -E_NOT_OWNER, "unlocked a spinlock that is free");
#endif
}

bool tas_try_lock(tas_lock_t *lock)
{
    return !__atomic_exchange_n(&lock->held, true, __ATOMIC_ACQUIRE);
}

void tas_lock(tas_lock_t *lock)
{
    /* Between tries, only read: a write would pull the cache line away from every other CPU. */
    while (!tas_try_lock(lock))
        while (__atomic_load_n(&lock->held, __ATOMIC_RELAXED))
            cpu_relax();
}

int tas_unlock(tas_lock_t *lock)
{
    return __atomic_exchange_n(&lock->held, false, __ATOMIC_RELEASE) ? 0 : unlocked_twice(lock);
}

/* LAB 1 begins */
static bool compare_and_swap(int *word, int expected, int desired)
{
    return __atomic_compare_exchange_n(word, &expected, desired, false, __ATOMIC_ACQ_REL,
                                       __ATOMIC_RELAXED);
}

bool cas_try_lock(cas_lock_t *lock)
{
    return compare_and_swap(&lock->held, 0, 1);
}

void cas_lock(cas_lock_t *lock)
{
    while (!cas_try_lock(lock))
        cpu_relax();
}

int cas_unlock(cas_lock_t *lock)
{
    return compare_and_swap(&lock->held, 1, 0) ? 0 : unlocked_twice(lock);
}

bool ticket_try_lock(ticket_lock_t *lock)
{
    /* A ticket cannot be handed back, so a try takes one only if it is the one being served. */
    unsigned ticket = __atomic_load_n(&lock->serving, __ATOMIC_ACQUIRE);

    return __atomic_compare_exchange_n(&lock->next, &ticket, ticket + 1, false, __ATOMIC_ACQUIRE,
                                       __ATOMIC_RELAXED);
}

void ticket_lock(ticket_lock_t *lock)
{
    unsigned ticket = __atomic_fetch_add(&lock->next, 1, __ATOMIC_RELAXED);

    while (__atomic_load_n(&lock->serving, __ATOMIC_ACQUIRE) != ticket)
        cpu_relax();
}

int ticket_unlock(ticket_lock_t *lock)
{
    unsigned ticket = __atomic_load_n(&lock->serving, __ATOMIC_RELAXED);

    if (__atomic_load_n(&lock->next, __ATOMIC_RELAXED) == ticket)
        return unlocked_twice(lock);
    __atomic_store_n(&lock->serving, ticket + 1, __ATOMIC_RELEASE);
    return 0;
}
/* LAB 1 ends */
