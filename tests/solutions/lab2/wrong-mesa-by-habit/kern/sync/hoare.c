#include <hoare.h>
#include <spinlock.h>
#include <wait.h>

int hoare_enter(monitor_t *m)
{
    down(&m->mutex);
    return 0;
}

int hoare_leave(monitor_t *m)
{
    if (m->next_count > 0)
        up(&m->next);
    else
        up(&m->mutex);
    return 0;
}

int hoare_wait(condvar_t *cv, timeout_t timeout)
{
    monitor_t *m = cv->owner;

    (void)timeout;
    cv->count++;
    spin_lock(&cv->sem.lock);
    hoare_leave(m);
    wait_block(&cv->sem.queue, &cv->sem.lock, FOREVER);
    return hoare_enter(m);
}

int hoare_signal(condvar_t *cv)
{
    spin_lock(&cv->sem.lock);
    if (wait_queue_wake(&cv->sem.queue))
        cv->count--;
    spin_unlock(&cv->sem.lock);
    return 0;
}
