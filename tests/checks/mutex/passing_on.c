/* A mutex that outlives its owner. */
#include <check.h>
#include <mutex.h>
#include <thread.h>

static mutex_t mutex;

static int ends_holding_it(void *unused __attribute__((unused)))
{
    assert(mutex_lock(&mutex) == 0);
    return thread_park(FOREVER);
}

CHECK(mutex_that_passes_on_goes_to_the_next_waiter_when_its_owner_ends, "cpus=1")
{
    assert(mutex_init(&mutex, MUTEX_PASSES_ON) == 0);
    int first = thread_create(ends_holding_it, NULL), second = thread_create(ends_holding_it, NULL);

    thread_settle();
    thread_unpark(first);
    thread_join(first, NULL);
    assert(mutex_lock_timed(&mutex, NO_WAIT) == -E_TIMEOUT);
    thread_unpark(second);
    thread_join(second, NULL);
    assert(mutex_lock(&mutex) == 0 && mutex_unlock(&mutex) == 0 && sync_destroy(&mutex) == 0);
}
