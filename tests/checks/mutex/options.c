/* The options of a mutex and of a condition. */
#include <check.h>
#include <condition.h>

#include "../racer.h"

static mutex_t mutex;
static condition_t condition;
static bool signalled; /* guarded by the mutex */

CHECK(mutex_and_condition_refuse_an_unknown_option, "user cpus=1")
{
    assert(mutex_init(&mutex, 1 << 20) == -E_INVAL);
    assert(condition_init(&condition, 1 << 20) == -E_INVAL);
}

CHECK(mutex_reentrant_depth_never_wraps, "kernel cpus=1")
{
    mutex_init(&mutex, MUTEX_REENTRANT);
    sync_forgive(&mutex);
    mutex_lock(&mutex);
    mutex.depth = INT32_MAX; /* getting there by calls would take minutes */
    assert(mutex_lock(&mutex) == -E_OVERFLOW && mutex.depth == INT32_MAX);
    mutex.depth = 1;
    assert(mutex_unlock(&mutex) == 0 && sync_destroy(&mutex) == 0);
}

static int signals(void *unused __attribute__((unused)))
{
    mutex_lock(&mutex);
    signalled = true;
    condition_signal(&condition);
    return mutex_unlock(&mutex);
}

CHECK(condition_that_may_wake_spuriously_does_so_in_a_search,
      "explore fails=assertion says=signalled")
{
    mutex_init(&mutex, MUTEX_PLAIN);
    condition_init(&condition, CONDITION_SPURIOUS);
    mutex_lock(&mutex);
    int signaller = start(signals, 0);
    condition_wait(&condition, &mutex, FOREVER);
    assert(signalled);
    mutex_unlock(&mutex);
    finish(signaller);
}
