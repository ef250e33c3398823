/* Follows permits from thread to thread.
 *
 * A monitor's semaphores have one permit between them, its baton. Recording the baton's holder here
 * and not in hoare.c keeps the record right, and the invariant checked, even for a program that
 * works `mutex` and `next` by hand. */
#include <monitor.h>
#include <object.h>
#include <sem_internal.h>

UNTRACKED void permit_taken(semaphore_t *sem)
{
    if (sem->object.whole)
        sync_hold(sem->object.whole);
    else
        observe(EVENT_DOWN, &sem->object, NULL);
}

/* A user program's invariant is its own code, so user/libs/monitor.c checks that. */
UNTRACKED static bool give_baton(monitor_t *m)
{
    if (!sync_is_mine(&m->object))
        return false;
    if (m->invariant && !m->invariant(m->state)) {
        report_invariant(&m->object);
        report_end_and_halt();
    }
    sync_let_go(&m->object);
    return true;
}

UNTRACKED bool permit_given(semaphore_t *sem)
{
    if (sem->object.whole)
        return give_baton(container_of(sem->object.whole, monitor_t, object));
    observe(EVENT_UP, &sem->object, NULL);
    return true;
}
