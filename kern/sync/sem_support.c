/* The semaphore apart from its algorithm, which is in sem.c. */
#include <sem_steps.h>

static bool sem_in_use(void *sem)
{
    return sem_waiters(sem) > 0;
}

const struct sync_type semaphore_type = {
    .name = "semaphore", .size = sizeof(semaphore_t), .in_use = sem_in_use};

int sem_init(semaphore_t *sem, int value)
{
    sync_object_init(&sem->object, &semaphore_type);
    if (value < 0)
        return sync_misuse(sem, -E_INVAL, "gave a semaphore a negative value");
    sem->lock = (spinlock_t){0};
    sem->value = value;
    wait_queue_init(&sem->queue, &sem->object);
    return 0;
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

bool up_if_waiting(semaphore_t *sem)
{
    /* LAB 6 */
    spin_lock(&sem->lock);
    bool woken = !wait_queue_empty(&sem->queue);
    if (woken) {
        /* Let go first: on another CPU the waiter may be inside before the wake-up returns. */
        baton_let_go(sem->object.whole);
        woken = wait_queue_wake_first(&sem->queue) != NULL;
        if (!woken) /* it gave up just now */
            sync_hold(sem->object.whole);
    }
    spin_unlock(&sem->lock);
    return woken;
}

UNTRACKED bool baton_let_go_if_mine(semaphore_t *sem)
{
    sync_object_t *monitor = sem->object.whole;

    if (!sync_is_mine(monitor))
        return false;
    baton_let_go(monitor);
    return true;
}
