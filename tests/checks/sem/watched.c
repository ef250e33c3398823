/* What others can learn about a semaphore while it is in use. */
#include <check.h>
#include <sem.h>

#include "../racer.h"

static semaphore_t sem;

static int raises(void *unused __attribute__((unused)))
{
    return up(&sem);
}

static int takes(void *unused __attribute__((unused)))
{
    return down(&sem);
}

CHECK(sem_value_may_be_read_during_an_up, "explore")
{
    sem_init(&sem, 0);
    int other = start(raises, 0), value = sem_value(&sem);

    assert(finish(other) == 0 && (value == 0 || value == 1));
    assert(sync_destroy(&sem) == 0);
}

CHECK(sem_taker_is_named_in_a_deadlock, "explore fails=deadlock says=holds_spoon")
{
    sem_init(&sem, 1);
    sync_set_name(&sem, "spoon");
    down(&sem);
    finish(start(takes, 0));
}
