#include <object.h>
#include <sem_internal.h>
#include <wait.h>

int down_locked(semaphore_t *sem, timeout_t timeout)
{
    if (sem->value > 0) {
        sem->value--;
        spin_unlock(&sem->lock);
        permit_taken(sem);
        return 0;
    }
    int result = wait_block(&sem->queue, &sem->lock, timeout);
    if (result == 0)
        permit_taken(sem);
    return result;
}

int down_timed(semaphore_t *sem, timeout_t timeout)
{
    observe_request(&sem->object, timeout.deadline);
    spin_lock(&sem->lock);
    if (sem->value > 0) {
        sem->value--;
        spin_unlock(&sem->lock);
        permit_taken(sem);
        return 0;
    }
    spin_unlock(&sem->lock);
    spin_lock(&sem->lock);
    int result = wait_block(&sem->queue, &sem->lock, timeout);
    if (result == 0)
        permit_taken(sem);
    return result;
}

int down(semaphore_t *sem)
{
    return down_timed(sem, FOREVER);
}

int up(semaphore_t *sem)
{
    if (!permit_given(sem))
        return sync_misuse(sem, -E_NOT_OWNER, "raised a semaphore of a monitor that it is not in");
    spin_lock(&sem->lock);
    if (sem->value == SEM_VALUE_MAX) {
        spin_unlock(&sem->lock);
        return sync_misuse(sem, -E_OVERFLOW, "too many permits");
    }
    if (!wait_queue_wake(&sem->queue))
        sem->value++;
    spin_unlock(&sem->lock);
    return 0;
}

bool up_if_waiting(semaphore_t *sem)
{
    bool woken = false;

    spin_lock(&sem->lock);
    if (!wait_queue_empty(&sem->queue)) {
        permit_given(sem);
        woken = wait_queue_wake(&sem->queue);
        if (!woken)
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
