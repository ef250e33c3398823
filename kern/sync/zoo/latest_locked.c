#include <latest_locked.h>
#include <object.h>

const struct sync_type latest_locked_type = {
    .name = "latest-value holder",
    .size = sizeof(latest_locked_t),
    .in_use = monitor_in_use,
};

int latest_locked_init(latest_locked_t *holder)
{
    monitor_init_brief(&holder->monitor, &latest_locked_type, SIGNAL_URGENT, &holder->filled, 1);
    holder->full = false;
    return 0;
}

int latest_locked_update(latest_locked_t *holder, intptr_t value)
{
    monitor_enter(&holder->monitor);
    holder->value = value;
    holder->full = true;
    cond_signal(&holder->filled);
    monitor_leave(&holder->monitor);
    return 0;
}

int latest_locked_take(latest_locked_t *holder, intptr_t *value, timeout_t timeout)
{
    int result = 0;

    monitor_enter(&holder->monitor);
    if (!holder->full)
        result = cond_wait_timed(&holder->filled, timeout);
    if (result == 0) {
        holder->full = false;
        if (value)
            *value = holder->value;
    }
    monitor_leave(&holder->monitor);
    return result;
}
