#include <hoare.h>
#include <sem_internal.h>
#include <spinlock.h>

int hoare_enter(monitor_t *m)
{
    down(&m->mutex);
    return 0;
}

int hoare_leave(monitor_t *m)
{
    if (!up_if_waiting(&m->next))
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
    down_locked(&cv->sem, FOREVER);
    cv->count--;
    return 0;
}

int hoare_signal(condvar_t *cv)
{
    monitor_t *m = cv->owner;

    if (sem_waiters(&cv->sem) == 0)
        return 0;
    m->next_count++;
    spin_lock(&m->next.lock);
    up(&cv->sem);
    down_locked(&m->next, FOREVER);
    m->next_count--;
    return 0;
}
