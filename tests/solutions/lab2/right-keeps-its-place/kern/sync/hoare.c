#include <hoare.h>
#include <sem_internal.h>
#include <spinlock.h>

int hoare_enter(monitor_t *m)
{
    down(&m->mutex);
    return 0;
}

static semaphore_t *successor(monitor_t *m)
{
    return m->next_count > 0 ? &m->next : &m->mutex;
}

static int swap(semaphore_t *to, semaphore_t *bed, int *sleepers)
{
    ++*sleepers;
    spin_lock(&bed->lock);
    up(to);
    down_locked(bed, FOREVER);
    --*sleepers;
    return 0;
}

int hoare_leave(monitor_t *m)
{
    return up(successor(m));
}

int hoare_wait(condvar_t *cv, timeout_t timeout)
{
    monitor_t *m = cv->owner;

    (void)timeout;
    return swap(successor(m), &cv->sem, &cv->count);
}

int hoare_signal(condvar_t *cv)
{
    monitor_t *m = cv->owner;

    return cv->count > 0 ? swap(&cv->sem, &m->next, &m->next_count) : 0;
}
