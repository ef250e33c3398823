#include <misuse.h>
#include <synchronizer.h>

int synchronizer_init(synchronizer_t *sync, const struct synchronizer_rules *rules, int state)
{
    *sync = (synchronizer_t){.rules = rules, .state = state};

    int result = mutex_init(&sync->front, MUTEX_NO_INHERITANCE);
    if (result != 0)
        return result;
    result = sem_init(&sync->released, 0);
    if (result != 0)
        sync_destroy(&sync->front);
    return result;
}

int synchronizer_destroy(synchronizer_t *sync)
{
    if (__atomic_load_n(&sync->waiters, __ATOMIC_SEQ_CST) > 0)
        return sync_misuse(sync, -E_BUSY, "destroyed a synchronizer that is in use");
    sync_destroy(&sync->released);
    return sync_destroy(&sync->front);
}

/* The waiter sets `wanted` and then tries; a releaser changes the state and then looks at
 * `wanted`. Whichever is second sees what the other did, so no release is missed. A permit that
 * was left over from an earlier wait costs only one more try. */
static int wait_at_front(synchronizer_t *sync, synchronizer_rule_t *try_acquire, intptr_t argument,
                         timeout_t timeout)
{
    int result = 0;

    while (result == 0) {
        __atomic_store_n(&sync->wanted, true, __ATOMIC_SEQ_CST);
        if (try_acquire(sync, argument))
            break;
        result = down_timed(&sync->released, timeout);
    }
    return result;
}

static bool may_skip_line(synchronizer_t *sync, timeout_t timeout)
{
    return __atomic_load_n(&sync->waiters, __ATOMIC_SEQ_CST) == 0 || sync->rules->barging ||
           timeout.deadline <= time_now();
}

static int acquire(synchronizer_t *sync, synchronizer_rule_t *try_acquire, intptr_t argument,
                   timeout_t timeout)
{
    if (!try_acquire)
        return sync_misuse(sync, -E_INVAL, "acquired a synchronizer in a mode that has no rule");
    if (may_skip_line(sync, timeout) && try_acquire(sync, argument))
        return 0;

    __atomic_add_fetch(&sync->waiters, 1, __ATOMIC_SEQ_CST);
    int result = mutex_lock_timed(&sync->front, timeout);
    if (result == 0) {
        result = wait_at_front(sync, try_acquire, argument, timeout);
        mutex_unlock(&sync->front);
    }
    __atomic_sub_fetch(&sync->waiters, 1, __ATOMIC_SEQ_CST);
    return result;
}

static int release(synchronizer_t *sync, synchronizer_rule_t *try_release, intptr_t argument)
{
    if (!try_release)
        return sync_misuse(sync, -E_INVAL, "released a synchronizer in a mode that has no rule");
    if (!try_release(sync, argument))
        return 0;
    if (__atomic_exchange_n(&sync->wanted, false, __ATOMIC_SEQ_CST))
        up(&sync->released);
    return 1;
}

int synchronizer_acquire(synchronizer_t *sync, intptr_t argument, timeout_t timeout)
{
    return acquire(sync, sync->rules->try_acquire, argument, timeout);
}

int synchronizer_acquire_shared(synchronizer_t *sync, intptr_t argument, timeout_t timeout)
{
    return acquire(sync, sync->rules->try_acquire_shared, argument, timeout);
}

int synchronizer_release(synchronizer_t *sync, intptr_t argument)
{
    return release(sync, sync->rules->try_release, argument);
}

int synchronizer_release_shared(synchronizer_t *sync, intptr_t argument)
{
    return release(sync, sync->rules->try_release_shared, argument);
}
