/* The read/write lock, with threads that race. */
#include <check.h>
#include <rwlock.h>

#include "../racer.h"

static rwlock_t lock;
static int data; /* guarded by the lock; odd while a writer is at work */

static int read_once(timeout_t timeout)
{
    int result = rwlock_read_lock(&lock, timeout);

    if (result == 0) {
        assert(data % 2 == 0);
        assert(rwlock_unlock(&lock) == 0);
    }
    return result;
}

static int write_once(timeout_t timeout, bool dawdle)
{
    int result = rwlock_write_lock(&lock, timeout);

    if (result == 0) {
        assert(data % 2 == 0);
        data++;
        if (dawdle)
            thread_yield();
        data++;
        assert(rwlock_unlock(&lock) == 0);
    }
    return result;
}

static void end(int writes)
{
    assert(write_once(NO_WAIT, false) == 0);
    assert(data == 2 * (writes + 1));
    assert(sync_destroy(&lock) == 0);
    data = 0;
}

enum { ROUNDS = 25 };

static int reads_and_writes(void *number)
{
    for (int i = 0; i < ROUNDS; i++) {
        assert(read_once(FOREVER) == 0);
        if ((intptr_t)number % 2 == 0)
            assert(write_once(FOREVER, true) == 0);
    }
    return 0;
}

CHECK(rwlock_excludes_under_load, "")
{
    for (int policy = 0; policy < RWLOCK_POLICY_COUNT; policy++) {
        rwlock_init(&lock, policy);
        race(reads_and_writes, 4);
        end(2 * ROUNDS);
    }
}
