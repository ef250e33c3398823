/* The functions of the first release that one lab's files define, and another's may call. */
#include <monitor_parts.h>

int down_finish_plain(semaphore_t *sem, int flags)
{
    return down_finish(sem, timeout_plain(flags));
}

bool baton_let_go_if_mine(semaphore_t *sem)
{
    return permit_given(sem);
}

int monitor_queue_at_entry(monitor_t *m)
{
    return down_finish(&m->mutex, FOREVER);
}

int cond_refuse_wait(condvar_t *cv)
{
    if (monitor_is_mine(cv->owner))
        return -E_TIMEOUT;
    return sync_misuse(cv, -E_NOT_OWNER, "waited on a condition from outside its monitor");
}
