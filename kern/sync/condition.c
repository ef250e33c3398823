#include <condition.h>
#include <mutex_steps.h>
#include <object.h>
#include <wait.h>

int condition_wait(condition_t *condition, mutex_t *m, timeout_t timeout)
{
    if (!sync_is_mine(&m->object))
        return sync_misuse(m, -E_NOT_OWNER, "waited on a condition without holding its mutex");
    if (condition->options & CONDITION_SPURIOUS)
        timeout.flags |= WAIT_SPURIOUS;

    /* A signaller needs this lock, and we keep it until we are in the queue. So no signal can fall
     * between the release of the mutex and the wait. */
    spin_lock(&condition->lock);
    int levels = mutex_unlock_levels(m);
    int outcome = wait_block(&condition->queue, &condition->lock, timeout);
    if (outcome == -E_KILLED)
        return outcome;

    int result = mutex_lock_levels(m, levels, FOREVER);
    if (result == -E_KILLED && outcome == 0)
        condition_signal(condition); /* we can no longer act on the signal, so pass it on */
    return result != 0 ? result : outcome;
}

int condition_signal(condition_t *condition)
{
    spin_lock(&condition->lock);
    observe(EVENT_SIGNAL, &condition->object, NULL);
    wait_queue_wake(&condition->queue);
    spin_unlock(&condition->lock);
    return 0;
}

int condition_signal_all(condition_t *condition)
{
    spin_lock(&condition->lock);
    observe(EVENT_SIGNAL, &condition->object, NULL);
    while (wait_queue_wake(&condition->queue))
        continue;
    spin_unlock(&condition->lock);
    return 0;
}

static bool condition_in_use(void *object)
{
    condition_t *condition = object;

    spin_lock(&condition->lock);
    bool in_use = !wait_queue_empty(&condition->queue);
    spin_unlock(&condition->lock);
    return in_use;
}

const struct sync_type condition_type = {
    .name = "condition", .size = sizeof(condition_t), .in_use = condition_in_use};

int condition_init(condition_t *condition, int options)
{
    sync_object_init(&condition->object, &condition_type);
    if (options & ~CONDITION_SPURIOUS)
        return sync_misuse(condition, -E_INVAL, "gave a condition an option that does not exist");
    condition->options = options;
    condition->lock = (spinlock_t){0};
    wait_queue_init(&condition->queue, &condition->object);
    return 0;
}
