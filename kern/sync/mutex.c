#include <inherit.h>
#include <mutex_steps.h>
#include <object.h>
#include <wait.h>

/* Becomes the owner, now or when `give` picks us. */
static int take(mutex_t *m, timeout_t timeout)
{
    /* LAB 1 */
    spin_lock(&m->lock);
    if (!m->owner && m->queue.error == 0) {
        m->owner = current;
        spin_unlock(&m->lock);
        return 0;
    }
    if (m->queue.lends_priority)
        inherit_set_heir(&m->queue, m->owner);
    return wait_block(&m->queue, &m->lock, timeout);
}

/* Makes the first waiter the owner, or nobody. Those still waiting now lend to the new owner. */
static void give(mutex_t *m)
{
    /* LAB 1 */
    spin_lock(&m->lock);
    m->owner = wait_queue_empty(&m->queue) ? NULL : wait_queue_wake_first(&m->queue);
    if (m->queue.heir)
        inherit_set_heir(&m->queue, m->owner);
    spin_unlock(&m->lock);
}

static int lock_again(mutex_t *m, timeout_t timeout)
{
    if (!(m->options & MUTEX_REENTRANT)) {
        if (timeout.deadline <= 0)
            return -E_TIMEOUT;
        return sync_misuse(m, -E_DEADLOCK, "locked a mutex that it already holds");
    }
    if (m->depth == INT32_MAX)
        return sync_misuse(m, -E_OVERFLOW, "locked a re-entrant mutex too many times");
    m->depth++;
    return 0;
}

int mutex_lock_levels(mutex_t *m, int levels, timeout_t timeout)
{
    observe_request(&m->object, timeout.deadline);
    int result = take(m, timeout);

    if (result == 0) {
        sync_hold(&m->object);
        m->depth = levels;
    }
    return result;
}

int mutex_unlock_levels(mutex_t *m)
{
    int levels = m->depth;

    sync_let_go(&m->object);
    give(m);
    return levels;
}

int mutex_lock_timed(mutex_t *m, timeout_t timeout)
{
    return sync_is_mine(&m->object) ? lock_again(m, timeout) : mutex_lock_levels(m, 1, timeout);
}

int mutex_lock(mutex_t *m)
{
    return mutex_lock_timed(m, FOREVER);
}

int mutex_unlock(mutex_t *m)
{
    if (!sync_is_mine(&m->object))
        return sync_misuse(m, -E_NOT_OWNER, "unlocked a mutex that it does not hold");
    if (m->depth > 1)
        m->depth--;
    else
        mutex_unlock_levels(m);
    return 0;
}

int mutex_is_locked(mutex_t *m)
{
    spin_lock(&m->lock);
    bool locked = m->owner != NULL;
    spin_unlock(&m->lock);
    return locked;
}

static bool mutex_in_use(void *m)
{
    return mutex_is_locked(m);
}

static void mutex_abandon(void *object)
{
    mutex_t *m = object;

    if (m->options & MUTEX_PASSES_ON) {
        give(m);
        return;
    }
    spin_lock(&m->lock);
    m->owner = NULL;
    inherit_set_heir(&m->queue, NULL);
    wait_queue_close(&m->queue, -E_OWNER_DEAD);
    spin_unlock(&m->lock);
}

const struct sync_type mutex_type = {
    .name = "mutex", .size = sizeof(mutex_t), .in_use = mutex_in_use, .abandon = mutex_abandon};

int mutex_init(mutex_t *m, int options)
{
    sync_object_init(&m->object, &mutex_type);
    if (options & ~(MUTEX_REENTRANT | MUTEX_NO_INHERITANCE | MUTEX_PASSES_ON))
        return sync_misuse(m, -E_INVAL, "gave a mutex an option that does not exist");
    m->options = options;
    m->lock = (spinlock_t){0};
    m->owner = NULL;
    wait_queue_init(&m->queue, &m->object);
    m->queue.lends_priority = !(options & MUTEX_NO_INHERITANCE);
    return 0;
}
