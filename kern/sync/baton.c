/* Lock order: up_then_down holds the lock of one of a monitor's semaphores while it takes that of
 * another, in either order. That cannot deadlock. It asks for the second lock before the baton can
 * reach anyone else, and there is only one baton, so two threads never ask at once. */
#include <baton.h>
#include <monitor.h>
#include <object.h>
#include <sem_internal.h>
#include <spinlock.h>

/* These two read only what was fixed when the monitor was made. */

UNTRACKED static monitor_t *monitor_of(semaphore_t *sem)
{
    return container_of(sem->object.whole, monitor_t, object);
}

UNTRACKED static bool is_condition(const semaphore_t *sem)
{
    return sem->object.part > MONITOR_PART_NEXT;
}

int up_then_leave(semaphore_t *raised)
{
    monitor_t *m = monitor_of(raised);

    if (raised == &m->next) {
        if (up_if_waiting(raised))
            return 0;
        m->next_count = 0; /* all were killed; this spares later leavers the attempt */
    }
    return up(&m->mutex);
}

int up_then_down(semaphore_t *raised, semaphore_t *awaited, timeout_t timeout)
{
    spin_lock(&awaited->lock); /* keeps our place in the queue while we let another thread in */
    if (!is_condition(raised)) {
        up_then_leave(raised);
    } else if (!up_if_waiting(raised)) {
        spin_unlock(&awaited->lock);
        return 0;
    }
    observe_request(&awaited->object, timeout.deadline);
    return down_locked(awaited, timeout);
}
