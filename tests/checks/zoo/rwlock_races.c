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

static int reader(void *patient)
{
    return read_once(patient ? FOREVER : impatient());
}

static int writer(void *patient)
{
    return write_once(patient ? FOREVER : impatient(), false);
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

static void two_writers_and_a_reader(enum rwlock_policy policy)
{
    rwlock_init(&lock, policy);
    int a = start(reader, true), b = start(writer, true);

    assert(write_once(FOREVER, false) == 0);
    assert(finish(a) == 0 && finish(b) == 0);
    end(2);
}

CHECK(rwlock_readers_first_excludes_in_every_schedule, "explore")
{
    two_writers_and_a_reader(RWLOCK_READERS_FIRST);
}

CHECK(rwlock_writers_first_excludes_in_every_schedule, "explore")
{
    two_writers_and_a_reader(RWLOCK_WRITERS_FIRST);
}

CHECK(rwlock_alternating_excludes_in_every_schedule, "explore")
{
    two_writers_and_a_reader(RWLOCK_ALTERNATING);
}

/* The writer may give up just as the lock is handed to it, with a reader queued behind. */
static void writer_gives_up_at_the_unlock(int (*disturb)(int id))
{
    rwlock_init(&lock, RWLOCK_WRITERS_FIRST);
    rwlock_read_lock(&lock, FOREVER);
    int quitter = start(writer, disturb == thread_kill), behind = start(reader, true);

    thread_settle();
    disturb(quitter);
    rwlock_unlock(&lock);
    int result = finish(quitter);
    assert(result == 0 || gave_up(result));
    assert(finish(behind) == 0);
    end(result == 0);
}

CHECK(rwlock_writer_timed_out_or_interrupted_at_the_unlock_strands_nobody, "explore")
{
    writer_gives_up_at_the_unlock(thread_interrupt);
}

CHECK(rwlock_writer_killed_at_the_unlock_strands_nobody, "explore")
{
    writer_gives_up_at_the_unlock(thread_kill);
}

CHECK(rwlock_reader_timed_out_at_the_unlock_strands_nobody, "explore")
{
    rwlock_init(&lock, RWLOCK_ALTERNATING);
    rwlock_write_lock(&lock, FOREVER);
    int quitter = start(reader, false), behind = start(writer, true);

    thread_settle();
    rwlock_unlock(&lock);
    int result = finish(quitter);
    assert(result == 0 || result == -E_TIMEOUT);
    assert(finish(behind) == 0);
    end(1);
}
