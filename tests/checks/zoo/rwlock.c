/* The read/write lock, one step at a time. */
#include <check.h>
#include <rwlock.h>

#include "../puppet.h"

#define for_each_policy(policy) for (int policy = 0; (policy) < RWLOCK_POLICY_COUNT; (policy)++)

static rwlock_t lock;

static int reads(puppet_t *self)
{
    return rwlock_read_lock(&lock, self->timeout);
}

static int writes(puppet_t *self)
{
    return rwlock_write_lock(&lock, self->timeout);
}

static int unlocks(puppet_t *self __attribute__((unused)))
{
    return rwlock_unlock(&lock);
}

static puppet_t *holder(puppet_call_t *call)
{
    puppet_t *puppet = new_puppet();

    assert(ask(puppet, call) == 0);
    return puppet;
}

/* Makes the lock, and returns a puppet that holds it. */
static puppet_t *begin(enum rwlock_policy policy, puppet_call_t *call)
{
    assert(rwlock_init(JUNK(&lock), policy) == 0);
    return holder(call);
}

/* The puppet must have got the lock by now. It unlocks it. */
static void done(puppet_t *puppet)
{
    assert(answer(puppet) == 0);
    assert(ask(puppet, unlocks) == 0);
}

static void end(void)
{
    assert(rwlock_write_lock(&lock, NO_WAIT) == 0);
    assert(rwlock_unlock(&lock) == 0);
    dismiss_all();
    assert(sync_destroy(&lock) == 0);
}

CHECK(rwlock_writer_that_gives_up_admits_queued_readers, "seconds=10")
{
    for_each_way (way) {
        for (int policy = RWLOCK_WRITERS_FIRST; policy <= RWLOCK_ALTERNATING; policy++) {
            puppet_t *early = begin(policy, reads), *writer = new_puppet();

            ask_to_give_up(writer, writes, way);
            puppet_t *a = blocked_in(reads), *b = blocked_in(reads);
            assert(give_up(writer, way) == way);
            assert(answer(a) == 0 && answer(b) == 0);
            done(a), done(b), done(early);
            end();
        }
    }
}

CHECK(rwlock_reader_locks_again_though_a_writer_waits, "")
{
    for_each_policy (policy) {
        puppet_t *reader = begin(policy, reads), *writer = blocked_in(writes);

        assert(ask(reader, reads) == 0);
        done(reader);
        assert(answer(writer) == BLOCKED);
        done(reader), done(writer);
        end();
    }
}

CHECK(rwlock_keeps_a_threads_locks_apart, "")
{
    rwlock_t other;
    puppet_t *reader = begin(RWLOCK_ALTERNATING, reads);

    assert(rwlock_init(&other, RWLOCK_ALTERNATING) == 0);
    assert(rwlock_read_lock(&lock, FOREVER) == 0 && rwlock_write_lock(&other, FOREVER) == 0);
    assert(rwlock_unlock(&lock) == 0);
    done(reader);
    end();
    assert(rwlock_unlock(&other) == 0 && sync_destroy(&other) == 0);
}

CHECK(rwlock_reader_that_ends_releases_its_share, "")
{
    puppet_t *reader = begin(RWLOCK_ALTERNATING, reads), *writer = blocked_in(writes);

    assert(ask(reader, reads) == 0);
    dismiss(reader);
    done(writer);
    end();
}

CHECK(rwlock_writer_that_ends_fails_the_others, "")
{
    for_each_policy (policy) {
        puppet_t *dying = begin(policy, writes);
        puppet_t *waiters[] = {blocked_in(reads), blocked_in(writes), blocked_in(reads),
                               blocked_in(writes)};

        dismiss(dying);
        for (size_t i = 0; i < ARRAY_SIZE(waiters); i++)
            assert(answer(waiters[i]) == -E_OWNER_DEAD);
        assert(rwlock_read_lock(&lock, FOREVER) == -E_OWNER_DEAD);
        assert(rwlock_write_lock(&lock, FOREVER) == -E_OWNER_DEAD);
        dismiss_all();
        assert(sync_destroy(&lock) == 0);
    }
}

CHECK(rwlock_misuse_is_refused, "")
{
    for (int writing = 0; writing <= 1; writing++) {
        puppet_t *other = begin(RWLOCK_READERS_FIRST, writing ? writes : reads);

        sync_forgive(&lock);
        assert(rwlock_unlock(&lock) == -E_NOT_OWNER);
        assert(sync_destroy(&lock) == -E_BUSY);
        assert(ask_timed(other, writes, NO_WAIT) == -E_TIMEOUT);
        assert(ask(other, writes) == -E_DEADLOCK);
        if (writing)
            assert(ask(other, reads) == -E_DEADLOCK);
        assert(ask(other, unlocks) == 0);
        assert(ask(other, unlocks) == -E_NOT_OWNER);
        end();
    }
}
