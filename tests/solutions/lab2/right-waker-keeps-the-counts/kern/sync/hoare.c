#include <hoare.h>

int hoare_enter(monitor_t *m)
{
    down(&m->mutex);
    return 0;
}

static int pass_baton(monitor_t *m)
{
    if (m->next_count == 0)
        return up(&m->mutex);
    m->next_count--;
    return up(&m->next);
}

int hoare_leave(monitor_t *m)
{
    return pass_baton(m);
}

int hoare_wait(condvar_t *cv, timeout_t timeout)
{
    monitor_t *m = cv->owner;

    (void)timeout;
    cv->count++;
    pass_baton(m);
    return down(&cv->sem);
}

int hoare_signal(condvar_t *cv)
{
    monitor_t *m = cv->owner;

    if (cv->count == 0)
        return 0;
    cv->count--;
    m->next_count++;
    up(&cv->sem);
    return down(&m->next);
}
