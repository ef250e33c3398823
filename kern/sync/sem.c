/* Dijkstra's semaphore: a count of permits and a queue of sleeping threads, under one spinlock.
 *
 * permit_taken and permit_given are bookkeeping, and touch neither the count nor the queue. For a
 * plain semaphore they only feed traces. For one of a monitor's they record that the caller is now
 * inside, or now outside; permit_given returns false if it was not inside. Only the thread with
 * the baton writes that record, so they need no lock. */
#include <object.h>
#include <sem_internal.h>
#include <wait.h>

/* The caller holds sem->lock, and this always releases it. */
int down_locked(semaphore_t *sem, timeout_t timeout)
{
    /* LAB 1 */
    int result = 0;

    if (sem->value > 0) {
        sem->value--;
        spin_unlock(&sem->lock);
    } else {
        /* This releases the lock only once we are in the queue, so an `up` cannot miss us. */
        result = wait_block(&sem->queue, &sem->lock, timeout);
    }
    if (result == 0)
        permit_taken(sem);
    return result;
}

int down_timed(semaphore_t *sem, timeout_t timeout)
{
    observe_request(&sem->object, timeout.deadline); /* for warnings of possible deadlock */
    /* LAB 1 */
    spin_lock(&sem->lock);
    return down_locked(sem, timeout);
}

int down(semaphore_t *sem)
{
    return down_timed(sem, FOREVER);
}

int up(semaphore_t *sem)
{
    if (!permit_given(sem))
        return sync_misuse(sem, -E_NOT_OWNER, "raised a semaphore of a monitor that it is not in");
    /* LAB 1 */
    spin_lock(&sem->lock);
    bool is_full = sem->value == SEM_VALUE_MAX;
    /* A permit for a waiter never shows in `value`, so no newcomer can take it. */
    if (!is_full && !wait_queue_wake(&sem->queue))
        sem->value++;
    spin_unlock(&sem->lock);
    return is_full ? sync_misuse(sem, -E_OVERFLOW, "raised a semaphore past SEM_VALUE_MAX") : 0;
}

/* The caller has the permit to give, so permit_given cannot refuse. A waiter gives up under the
 * scheduler's lock, not sem->lock, so only wait_queue_wake can say that there was one to wake. */
bool up_if_waiting(semaphore_t *sem)
{
    /* LAB 6 */
    bool woken = false;

    spin_lock(&sem->lock);
    if (!wait_queue_empty(&sem->queue)) { /* or traces would show a false hand-over */
        permit_given(sem); /* first: on another CPU the waiter may run before the wake-up returns */
        woken = wait_queue_wake(&sem->queue);
        if (!woken) /* it gave up just now, so the permit is still ours */
            permit_taken(sem);
    }
    spin_unlock(&sem->lock);
    return woken;
}

int sem_value(semaphore_t *sem)
{
    spin_lock(&sem->lock);
    int value = sem->value;
    spin_unlock(&sem->lock);
    return value;
}

int sem_waiters(semaphore_t *sem)
{
    spin_lock(&sem->lock);
    int waiters = wait_queue_length(&sem->queue);
    spin_unlock(&sem->lock);
    return waiters;
}

static bool sem_in_use(void *sem)
{
    return sem_waiters(sem) > 0;
}

/* What reports call a semaphore, and how sync_destroy knows that it may not go yet. */
const struct sync_type semaphore_type = {
    .name = "semaphore", .size = sizeof(semaphore_t), .in_use = sem_in_use};

int sem_init(semaphore_t *sem, int value)
{
    sync_object_init(&sem->object, &semaphore_type);
    sem->lock = (spinlock_t){0};
    sem->value = value < 0 ? 0 : value;
    wait_queue_init(&sem->queue, &sem->object);
    return value < 0 ? sync_misuse(sem, -E_INVAL, "gave a semaphore a negative value") : 0;
}
