/* The disciplines besides Hoare's. Entering, leaving and waiting are the same in all five, and are
 * in monitor.c. They differ only in where a signal sends the signaller and the waiter:
 *
 *                            signaller            waiter
 *     SIGNAL_URGENT          back of `next`       inside
 *     SIGNAL_URGENT_STACK    front of `next`      inside
 *     SIGNAL_AND_WAIT        back of `mutex`      inside
 *     SIGNAL_AND_RETURN      outside              inside
 *     SIGNAL_AND_CONTINUE    inside               back of `mutex`      (monitor_mesa.c) */
#include <monitor_parts.h>

/* LAB 2 4 begins */
/* If there is a waiter, hands it the baton and waits on `sem` to get the baton back. */
static int step_aside(condvar_t *cv, semaphore_t *sem, int rank)
{
    timeout_t patience = monitor_patience(cv->owner);

    patience.rank = rank;
    down_begin(sem);
    if (up_if_waiting(&cv->sem))
        return down_finish(sem, patience);
    down_cancel(sem);
    return 0;
}

static int signal_urgent_stack(condvar_t *cv)
{
    monitor_t *m = cv->owner;

    m->next_count++;
    int result = step_aside(cv, &m->next, -m->next_count); /* a lower rank than all before us */
    if (result == 0)
        m->next_count--;
    return result;
}

static int signal_and_wait(condvar_t *cv)
{
    return step_aside(cv, &cv->owner->mutex, 0);
}

static int signal_and_return(condvar_t *cv)
{
    monitor_t *m = cv->owner;

    current->returned_from = &m->object;
    return up_if_waiting(&cv->sem) ? 0 : up_mutex(m);
}
/* LAB 2 4 ends */

int cond_signal_by_discipline(condvar_t *cv)
{
    enum discipline discipline = cv->owner->discipline;

    if (discipline == SIGNAL_AND_CONTINUE)
        return signal_and_continue(cv);
    if (discipline == SIGNAL_AND_RETURN)
        return signal_and_return(cv);
    return discipline == SIGNAL_AND_WAIT ? signal_and_wait(cv) : signal_urgent_stack(cv);
}

/* So that `cond_signal(cv); monitor_leave(m);` is right under every discipline. */
int monitor_leave_from_outside(monitor_t *m)
{
    if (current->returned_from != &m->object || m->discipline != SIGNAL_AND_RETURN)
        return sync_misuse(m, -E_NOT_OWNER, "left a monitor that it is not in");
    current->returned_from = NULL;
    return 0;
}
