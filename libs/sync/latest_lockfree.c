#include <latest_lockfree.h>
#include <thread.h>

int latest_lockfree_init(latest_lockfree_t *holder)
{
    *holder = (latest_lockfree_t){0};
    return mutex_init(&holder->front, MUTEX_NO_INHERITANCE);
}

int latest_lockfree_update(latest_lockfree_t *holder, intptr_t value)
{
    latest_cell_update(&holder->cell, value);
    return 0;
}

int latest_lockfree_remove(latest_lockfree_t *holder, intptr_t *value)
{
    return latest_cell_remove(&holder->cell, value);
}

/* Naps between looks. Spinning would keep an updater of lower priority off the CPU for ever. */
static int poll_for_value(latest_lockfree_t *holder, intptr_t *value, timeout_t timeout)
{
    while (latest_cell_remove(&holder->cell, value) != 0) {
        timeout_t nap = timeout;
        nanos_t next_look = time_after(LATEST_POLL);
        if (next_look < timeout.deadline)
            nap.deadline = next_look;

        int result = thread_sleep(nap);
        if (result != 0)
            return result;
        if (nap.deadline == timeout.deadline)
            return -E_TIMEOUT;
    }
    return 0;
}

int latest_lockfree_take(latest_lockfree_t *holder, intptr_t *value, timeout_t timeout)
{
    int result = mutex_lock_timed(&holder->front, timeout);

    if (result == 0) {
        result = poll_for_value(holder, value, timeout);
        mutex_unlock(&holder->front);
    }
    return result == -E_TIMEOUT ? latest_cell_remove(&holder->cell, value) : result;
}
