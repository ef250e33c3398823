#include <latest_parked.h>
#include <thread.h>

enum { NOBODY = -1 };

int latest_parked_init(latest_parked_t *holder)
{
    *holder = (latest_parked_t){.sleeper = NOBODY};
    return mutex_init(&holder->front, MUTEX_NO_INHERITANCE);
}

int latest_parked_update(latest_parked_t *holder, intptr_t value)
{
    latest_cell_update(&holder->cell, value);

    int sleeper = __atomic_exchange_n(&holder->sleeper, NOBODY, __ATOMIC_SEQ_CST);
    if (sleeper != NOBODY)
        thread_unpark(sleeper);
    return 0;
}

int latest_parked_remove(latest_parked_t *holder, intptr_t *value)
{
    return latest_cell_remove(&holder->cell, value);
}

/* The taker names itself and then looks in the cell; an update fills the cell and then looks for a
 * name. Whichever is second sees what the other did, and an unpark before the park is kept. */
static int park_for_value(latest_parked_t *holder, intptr_t *value, timeout_t timeout)
{
    int result = 0;

    while (result == 0) {
        __atomic_store_n(&holder->sleeper, thread_self(), __ATOMIC_SEQ_CST);
        if (latest_cell_remove(&holder->cell, value) == 0)
            break;
        result = thread_park(timeout);
    }
    __atomic_store_n(&holder->sleeper, NOBODY, __ATOMIC_SEQ_CST);
    return result;
}

int latest_parked_take(latest_parked_t *holder, intptr_t *value, timeout_t timeout)
{
    int result = mutex_lock_timed(&holder->front, timeout);

    if (result == 0) {
        result = park_for_value(holder, value, timeout);
        mutex_unlock(&holder->front);
    }
    return result == -E_TIMEOUT ? latest_cell_remove(&holder->cell, value) : result;
}
