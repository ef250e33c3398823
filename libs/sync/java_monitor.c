#include <java_monitor.h>

static bool is_inside(java_monitor_t *m)
{
    return monitor_is_mine(&m->monitor) == 1;
}

int java_init(java_monitor_t *m)
{
    return monitor_init_as(&m->monitor, 1, SIGNAL_AND_CONTINUE);
}

int java_enter_timed(java_monitor_t *m, timeout_t timeout)
{
    if (is_inside(m)) {
        m->levels++;
        return 0;
    }
    int result = monitor_enter_timed(&m->monitor, timeout);
    if (result == 0)
        m->levels = 1;
    return result;
}

int java_enter(java_monitor_t *m)
{
    return java_enter_timed(m, FOREVER);
}

int java_leave(java_monitor_t *m)
{
    if (is_inside(m) && --m->levels > 0)
        return 0;
    return monitor_leave(&m->monitor);
}

int java_wait_timed(java_monitor_t *m, timeout_t timeout)
{
    /* Those who enter meanwhile will overwrite `levels`, so ours wait on our stack. */
    int64_t levels = is_inside(m) ? m->levels : 0;
    int result = cond_wait_timed(m->monitor.cv, timeout);

    if (is_inside(m))
        m->levels = levels;
    return result;
}

int java_wait(java_monitor_t *m)
{
    return java_wait_timed(m, FOREVER);
}

int java_notify(java_monitor_t *m)
{
    return cond_signal(m->monitor.cv);
}

int java_notify_all(java_monitor_t *m)
{
    return cond_broadcast(m->monitor.cv);
}

struct java_scope java_scope_begin(java_monitor_t *m)
{
    return (struct java_scope){.monitor = m, .entered = java_enter(m) == 0};
}

void java_scope_end(struct java_scope *scope)
{
    if (scope->entered && is_inside(scope->monitor)) /* a failed wait may have left us outside */
        java_leave(scope->monitor);
}
