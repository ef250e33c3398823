/* The monitor, built from semaphores as in Hoare's "Monitors: an operating system structuring
 * concept" (1974). The right to be inside is a baton, which monitor.h describes. Only the thread
 * that has it touches the counts, so they need no lock. monitor.c has the tests for misuse. */
#include <baton.h>
#include <hoare.h>

/* LAB 2 begins */
/* Who is owed the monitor when its holder lets go: a signaller before any newcomer. */
static semaphore_t *next_in(monitor_t *m)
{
    return m->next_count > 0 ? &m->next : &m->mutex;
}

int hoare_enter(monitor_t *m)
{
    return down(&m->mutex);
}

int hoare_leave(monitor_t *m)
{
    return up_then_leave(next_in(m));
}

int hoare_wait(condvar_t *cv, timeout_t timeout)
{
    cv->count++;
    int result = up_then_down(next_in(cv->owner), &cv->sem, timeout);
    if (result == 0) /* a `down` that fails brings no baton */
        cv->count--;
    return result;
}

int hoare_signal(condvar_t *cv)
{
    monitor_t *m = cv->owner;

    if (cv->count == 0)
        return 0;
    m->next_count++;
    int result = up_then_down(&cv->sem, &m->next, FOREVER);
    if (result == 0)
        m->next_count--;
    return result;
}
/* LAB 2 ends */
