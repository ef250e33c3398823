#include <latest_queued.h>

static struct latest_cell *cell_of(synchronizer_t *sync)
{
    return &container_of(sync, latest_queued_t, sync)->cell;
}

static bool try_take(synchronizer_t *sync, intptr_t destination)
{
    return latest_cell_remove(cell_of(sync), (intptr_t *)destination) == 0;
}

static bool fill(synchronizer_t *sync, intptr_t value)
{
    latest_cell_update(cell_of(sync), value);
    return true;
}

static const struct synchronizer_rules rules = {.try_acquire = try_take, .try_release = fill};

int latest_queued_init(latest_queued_t *holder)
{
    *holder = (latest_queued_t){0};
    return synchronizer_init(&holder->sync, &rules, 0);
}

int latest_queued_update(latest_queued_t *holder, intptr_t value)
{
    synchronizer_release(&holder->sync, value);
    return 0;
}

int latest_queued_remove(latest_queued_t *holder, intptr_t *value)
{
    return latest_cell_remove(&holder->cell, value);
}

int latest_queued_take(latest_queued_t *holder, intptr_t *value, timeout_t timeout)
{
    int result = synchronizer_acquire(&holder->sync, (intptr_t)value, timeout);

    return result == -E_TIMEOUT ? latest_cell_remove(&holder->cell, value) : result;
}

int latest_queued_destroy(latest_queued_t *holder)
{
    return synchronizer_destroy(&holder->sync);
}
