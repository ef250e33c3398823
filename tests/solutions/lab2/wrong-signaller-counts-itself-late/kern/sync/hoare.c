#include <hoare.h>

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
    if (m->next_count > 0)
        up(&m->next);
    else
        up(&m->mutex);
    down(&cv->sem);
    cv->count--;
    return 0;
}

int hoare_signal(condvar_t *cv)
{
    monitor_t *m = cv->owner;

    if (cv->count > 0) {
        up(&cv->sem);
        m->next_count++;
        down(&m->next);
        m->next_count--;
    }
    return 0;
}
