#include <object.h>
#include <sem_steps.h>

/* With sem->lock held: takes a permit, or sleeps until `up` hands one over. Releases the lock. */
ALWAYS_INLINE int take_permit_locked(semaphore_t *sem, timeout_t timeout)
{
    /* LAB 1 */
    if (sem->value > 0) {
        sem->value--;
        spin_unlock(&sem->lock);
        return 0;
    }
    /* We keep the lock until we are in the queue, so an `up` cannot miss us. */
    return wait_block(&sem->queue, &sem->lock, timeout);
}

/* The same, for a caller that does not hold the lock. */
ALWAYS_INLINE int take_permit(semaphore_t *sem, timeout_t timeout)
{
    /* LAB 1 */
    spin_lock(&sem->lock);
    return take_permit_locked(sem, timeout);
}

/* Hands a permit to the first waiter, or keeps it for a later `down`. Returns 0 or -E_OVERFLOW. */
ALWAYS_INLINE int give_permit(semaphore_t *sem)
{
    /* LAB 1 */
    int result = 0;

    spin_lock(&sem->lock);
    /* A permit for a waiter never shows in `value`, so no newcomer can take it. */
    if (!wait_queue_wake(&sem->queue)) {
        if (sem->value < SEM_VALUE_MAX)
            sem->value++;
        else
            result = -E_OVERFLOW;
    }
    spin_unlock(&sem->lock);
    return result;
}

/* The calls themselves add only what monitors, traces and reports need to know. */

ALWAYS_INLINE int noted(semaphore_t *sem, int result)
{
    if (result == 0)
        permit_taken(sem);
    return result;
}

int down(semaphore_t *sem)
{
    if (is_baton(sem))
        return down_timed(sem, FOREVER);
    observe_request(&sem->object, TIME_NEVER);
    int result = take_permit(sem, FOREVER);
    if (result == 0)
        observe(EVENT_DOWN, &sem->object, NULL);
    return result;
}

int down_timed(semaphore_t *sem, timeout_t timeout)
{
    observe_request(&sem->object, timeout.deadline);
    return noted(sem, take_permit(sem, timeout));
}

int down_finish_general(semaphore_t *sem, timeout_t timeout)
{
    observe_request(&sem->object, timeout.deadline);
    return noted(sem, take_permit_locked(sem, timeout));
}

SPECIALIZED int down_finish_plain(semaphore_t *sem, int flags)
{
    return down_finish_general(sem, timeout_plain(flags));
}

int up(semaphore_t *sem)
{
    if (!permit_given(sem))
        return sync_misuse(sem, -E_NOT_OWNER, "raised a semaphore of a monitor that it is not in");
    int result = give_permit(sem);
    return result == 0 ? 0 : sync_misuse(sem, result, "raised a semaphore past SEM_VALUE_MAX");
}
