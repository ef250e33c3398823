#include <hoare.h>

int hoare_enter(monitor_t *m)
{
    down(&m->mutex);
    return 0;
}

static int signallers;

int hoare_leave(monitor_t *m)
{
    return up(signallers > 0 ? &m->next : &m->mutex);
}

int hoare_wait(condvar_t *cv, timeout_t timeout)
{
    monitor_t *m = cv->owner;

    (void)timeout;
    cv->count++;
    hoare_leave(m);
    down(&cv->sem);
    cv->count--;
    return 0;
}

int hoare_signal(condvar_t *cv)
{
    monitor_t *m = cv->owner;

    if (cv->count > 0) {
        signallers++;
        m->next_count++;
        up(&cv->sem);
        down(&m->next);
        m->next_count--;
        signallers--;
    }
    return 0;
}
