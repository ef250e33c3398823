/* How a scene makes its calls on a monitor. */
#pragma once

#include <linearize/specs/monitor.h>
#include <scenes.h>

static monitor_t monitor, twin;

/* The explorer reports a race unless each thread that is inside comes after the last. */
static int guarded_by_the_monitor, guarded_by_the_twin;

static void create(int size, int discipline)
{
    (void)size;
    monitor_init_as(JUNK(&monitor), 2, discipline);
    monitor_init_as(JUNK(&twin), 2, discipline);
}

static int call_on(monitor_t *m, const struct request *request)
{
    condvar_t *cv = &m->cv[request->argument == 1];

    switch (request->kind) {
    case ENTER:
        return is_patient(request) ? monitor_enter(m) : monitor_enter_timed(m, request->timeout);
    case LEAVE:
        return monitor_leave(m);
    case WAIT_0:
    case WAIT_1:
        return is_patient(request) ? cond_wait(cv) : cond_wait_timed(cv, request->timeout);
    case BROADCAST_0:
        return cond_broadcast(cv);
    case HAS_WAITERS_0:
        return cond_has_waiters(cv);
    case COUNT_0:
        return cv->count;
    case NEXT_COUNT:
        return m->next_count;
    default:
        return cond_signal(cv);
    }
}

static int call(const struct request *request)
{
    monitor_t *m = request->object ? &twin : &monitor;

    if (request->kind != ENTER)
        ++*(request->object ? &guarded_by_the_twin : &guarded_by_the_monitor);
    int result = call_on(m, request);

    /* After signal-and-return one leave may follow, and does nothing. */
    if (request->kind == RETURN_0 && result == 0)
        result = monitor_leave(m);
    return result;
}

static void destroy(void)
{
    sync_forgive(&monitor);
    if (sync_destroy(&monitor) != 0)
        fail(
            FAILURE_ASSERTION,
            "every thread has left the monitor, yet it still counts as in use: each wait must take "
            "itself off its condition's count, and the last to leave must put the baton back\n"
            "cv[0].count is %d, cv[1].count %d, next_count %d, and mutex has %d permits",
            monitor.cv[0].count, monitor.cv[1].count, monitor.next_count,
            sem_value(&monitor.mutex));
    sync_destroy(&twin);
}
