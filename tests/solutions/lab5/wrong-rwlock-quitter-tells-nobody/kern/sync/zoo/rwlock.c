#include <rwlock.h>

#include <brief.h>
#include <memory.h>
#include <object.h>

struct hold {
    sync_object_t object;
    rwlock_t *lock;
    bool writing;
    uint64_t depth;
};

static bool may_write(rwlock_t *lock)
{
    return !lock->writing && lock->readers == 0;
}

static int start_reading(rwlock_t *lock, timeout_t timeout)
{
    if (lock->writing ||
        (lock->policy != RWLOCK_READERS_FIRST && cond_has_waiters(&lock->cv[RWLOCK_MAY_WRITE]))) {
        int result = cond_wait_timed(&lock->cv[RWLOCK_MAY_READ], timeout);
        if (result != 0)
            return result;
    }
    lock->readers++;
    return 0;
}

static int start_writing(rwlock_t *lock, timeout_t timeout)
{
    if (!may_write(lock)) {
        int result = cond_wait_timed(&lock->cv[RWLOCK_MAY_WRITE], timeout);
        if (result != 0)
            return result;
    }
    lock->writing = true;
    return 0;
}

static void stop_reading(rwlock_t *lock)
{
    if (--lock->readers == 0)
        cond_signal(&lock->cv[RWLOCK_MAY_WRITE]);
}

static void stop_writing(rwlock_t *lock, bool dying)
{
    (void)dying;
    lock->writing = false;
    if (lock->policy == RWLOCK_WRITERS_FIRST)
        cond_signal(&lock->cv[RWLOCK_MAY_WRITE]);
    if (!lock->writing)
        brief_signal_all(&lock->cv[RWLOCK_MAY_READ]);
    if (may_write(lock))
        cond_signal(&lock->cv[RWLOCK_MAY_WRITE]);
}

static bool is_counted(rwlock_t *lock)
{
    return lock->monitor.object.user_address != 0;
}

static void release(struct hold *hold, bool dying)
{
    rwlock_t *lock = hold->lock;
    bool counted = is_counted(lock);

    monitor_enter(&lock->monitor);
    if (hold->writing)
        stop_writing(lock, dying);
    else
        stop_reading(lock);
    monitor_leave(&lock->monitor);
    memory_free(hold);
    if (counted)
        sync_put(&lock->monitor.object);
}

static void abandon(void *hold)
{
    release(hold, true);
}

static const struct sync_type hold_type = {.name = "read/write lock", .abandon = abandon};

static struct hold *my_hold(rwlock_t *lock)
{
    for (sync_object_t *held = current->held; held != NULL; held = held->next_held)
        if (held->type == &hold_type && ((struct hold *)held)->lock == lock)
            return (struct hold *)held;
    return NULL;
}

static int lock_again(struct hold *hold, bool writing, timeout_t timeout)
{
    if (!hold->writing && !writing) {
        hold->depth++;
        return 0;
    }
    if (timeout.deadline <= 0)
        return -E_TIMEOUT;
    return sync_misuse(hold->lock, -E_DEADLOCK, "locked a read/write lock that it already holds");
}

static int acquire(rwlock_t *lock, bool writing, timeout_t timeout)
{
    struct hold *hold = my_hold(lock);

    if (hold != NULL)
        return lock_again(hold, writing, timeout);
    hold = memory_alloc(sizeof(*hold));
    if (hold == NULL)
        return -E_NO_MEM;

    monitor_enter(&lock->monitor);
    int result = writing ? start_writing(lock, timeout) : start_reading(lock, timeout);
    monitor_leave(&lock->monitor);
    if (result < 0) {
        memory_free(hold);
        return result;
    }

    *hold = (struct hold){.lock = lock, .writing = writing, .depth = 1};
    sync_object_init(&hold->object, &hold_type);
    hold->object.whole = &lock->monitor.object;
    sync_hold(&hold->object);
    if (is_counted(lock))
        __atomic_add_fetch(&lock->monitor.object.references, 1, __ATOMIC_RELAXED);
    return 0;
}

int rwlock_read_lock(rwlock_t *lock, timeout_t timeout)
{
    return acquire(lock, false, timeout);
}

int rwlock_write_lock(rwlock_t *lock, timeout_t timeout)
{
    return acquire(lock, true, timeout);
}

int rwlock_unlock(rwlock_t *lock)
{
    struct hold *hold = my_hold(lock);

    if (hold == NULL)
        return sync_misuse(lock, -E_NOT_OWNER, "unlocked a read/write lock that it does not hold");
    if (--hold->depth == 0) {
        sync_let_go(&hold->object);
        release(hold, false);
    }
    return 0;
}

static bool rwlock_in_use(void *object)
{
    rwlock_t *lock = object;

    monitor_enter(&lock->monitor);
    bool held = !may_write(lock);
    monitor_leave(&lock->monitor);
    return held || brief_in_use(lock);
}

const struct sync_type rwlock_type = {
    .name = "read/write lock",
    .size = sizeof(rwlock_t),
    .in_use = rwlock_in_use,
};

int rwlock_init(rwlock_t *lock, enum rwlock_policy policy)
{
    *lock = (rwlock_t){.policy = policy};
    monitor_init_brief(&lock->monitor, &rwlock_type, SIGNAL_URGENT, lock->cv, RWLOCK_CONDITIONS);
    if ((unsigned)policy >= RWLOCK_POLICY_COUNT)
        return sync_misuse(lock, -E_INVAL, "made a read/write lock with an unknown policy");
    return 0;
}
