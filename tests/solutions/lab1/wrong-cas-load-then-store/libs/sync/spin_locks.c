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
    while (!tas_try_lock(lock))
        while (__atomic_load_n(&lock->held, __ATOMIC_RELAXED))
            cpu_relax();
}

int tas_unlock(tas_lock_t *lock)
{
    return __atomic_exchange_n(&lock->held, false, __ATOMIC_RELEASE) ? 0 : unlocked_twice(lock);
}

bool cas_try_lock(cas_lock_t *lock)
{
    int expected = 0;
    return __atomic_compare_exchange_n(&lock->held, &expected, 1, false, __ATOMIC_SEQ_CST,
                                       __ATOMIC_SEQ_CST);
}

void cas_lock(cas_lock_t *lock)
{
    while (__atomic_load_n(&lock->held, __ATOMIC_SEQ_CST))
        cpu_relax();
    __atomic_store_n(&lock->held, 1, __ATOMIC_SEQ_CST);
}

int cas_unlock(cas_lock_t *lock)
{
    return __atomic_exchange_n(&lock->held, 0, __ATOMIC_SEQ_CST) ? 0 : unlocked_twice(lock);
}

bool ticket_try_lock(ticket_lock_t *lock)
{
    unsigned turn = __atomic_load_n(&lock->serving, __ATOMIC_SEQ_CST);
    return __atomic_compare_exchange_n(&lock->next, &turn, turn + 1, false, __ATOMIC_SEQ_CST,
                                       __ATOMIC_SEQ_CST);
}

void ticket_lock(ticket_lock_t *lock)
{
    unsigned mine = __atomic_fetch_add(&lock->next, 1, __ATOMIC_SEQ_CST);
    while (__atomic_load_n(&lock->serving, __ATOMIC_SEQ_CST) != mine)
        cpu_relax();
}

int ticket_unlock(ticket_lock_t *lock)
{
    unsigned turn = __atomic_load_n(&lock->serving, __ATOMIC_SEQ_CST);
    if (turn == __atomic_load_n(&lock->next, __ATOMIC_SEQ_CST))
        return unlocked_twice(lock);
    __atomic_store_n(&lock->serving, turn + 1, __ATOMIC_SEQ_CST);
    return 0;
}
