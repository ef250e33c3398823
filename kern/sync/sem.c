#include <object.h>
#include <sem_steps.h>

/* With sem->lock held: takes a permit, or sleeps until `up` hands one over. Releases the lock. */
ALWAYS_INLINE int take_permit(semaphore_t *sem, timeout_t timeout)
{
    if (sem->value > 0) {
        sem->value--;
        spin_unlock(&sem->lock);
        return 0;
    }
    /* We keep the lock until we are in the queue, so an `up` cannot miss us. */
    return wait_block(&sem->queue, &sem->lock, timeout);
}

/* With sem->lock held: hands a permit to the first waiter, or keeps it for a later `down`. */
ALWAYS_INLINE int give_permit(semaphore_t *sem)
{
    if (wait_queue_wake(&sem->queue))
        return 0; /* the permit never shows in `value`, so no newcomer can take it */
    if (sem->value == SEM_VALUE_MAX)
        return -E_OVERFLOW;
    sem->value++;
    return 0;
}

ALWAYS_INLINE int down_locked(semaphore_t *sem, timeout_t timeout)
{
    observe_request(&sem->object, timeout.deadline);
    int result = take_permit(sem, timeout);

    if (result == 0)
        permit_taken(sem);
    return result;
}

int down(semaphore_t *sem)
{
    spin_lock(&sem->lock);
    return down_locked(sem, FOREVER);
}

int down_timed(semaphore_t *sem, timeout_t timeout)
{
    spin_lock(&sem->lock);
    return down_locked(sem, timeout);
}

int down_finish(semaphore_t *sem, timeout_t timeout)
{
    return down_locked(sem, timeout);
}

int up(semaphore_t *sem)
{
    if (!permit_given(sem))
        return sync_misuse(sem, -E_NOT_OWNER, "raised a semaphore of a monitor that it is not in");
    spin_lock(&sem->lock);
    int result = give_permit(sem);
    spin_unlock(&sem->lock);
    return result == 0 ? 0 : sync_misuse(sem, result, "raised a semaphore past SEM_VALUE_MAX");
}
