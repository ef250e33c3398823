/* The mutex: its owner, its queue and its holder's death. */
#include <check.h>
#include <mutex.h>

#include "../puppet.h"
#include "../racer.h"

static mutex_t mutex;

static int locks(puppet_t *self)
{
    return mutex_lock_timed(&mutex, self->timeout);
}

static int unlocks(puppet_t *self __attribute__((unused)))
{
    return mutex_unlock(&mutex);
}

static void begin_locked(int options)
{
    assert(mutex_init(JUNK(&mutex), options) == 0);
    assert(mutex_lock(&mutex) == 0);
}

static puppet_t *waiter_at(int priority)
{
    puppet_t *puppet = new_puppet();

    assert(thread_set_priority(puppet->id, priority) == 0);
    assert(ask(puppet, locks) == BLOCKED);
    return puppet;
}

static void end(void)
{
    assert(mutex_is_locked(&mutex) == 0);
    dismiss_all();
    assert(sync_destroy(&mutex) == 0);
}

/* Unlocks the mutex. The waiters must then get it one at a time, in this order. */
static void served_in_order(puppet_t **waiters, int count)
{
    assert(mutex_unlock(&mutex) == 0);
    for (int i = 0; i < count; i++) {
        assert(answer(waiters[i]) == 0);
        for (int later = i + 1; later < count; later++)
            assert(answer(waiters[later]) == BLOCKED);
        assert(ask(waiters[i], unlocks) == 0);
    }
    end();
}

CHECK(mutex_has_one_owner_and_says_whether_it_is_locked, "")
{
    puppet_t *other = new_puppet();

    mutex_init(&mutex, MUTEX_PLAIN);
    assert(mutex_is_locked(&mutex) == 0);
    assert(ask_timed(other, locks, NO_WAIT) == 0);
    assert(mutex_is_locked(&mutex) == 1);
    assert(mutex_lock_timed(&mutex, NO_WAIT) == -E_TIMEOUT);
    assert(ask(other, unlocks) == 0);
    end();
}

CHECK(mutex_serves_the_highest_priority_first, "")
{
    begin_locked(MUTEX_PLAIN);
    puppet_t *low = waiter_at(3), *middle = waiter_at(16), *high = waiter_at(25);
    puppet_t *middle_too = waiter_at(16);

    served_in_order((puppet_t *[]){high, middle, middle_too, low}, 4);
}

CHECK(mutex_waiter_moves_when_its_priority_changes, "")
{
    begin_locked(MUTEX_PLAIN);
    puppet_t *a = waiter_at(20), *b = waiter_at(18), *c = waiter_at(16);

    thread_set_priority(c->id, 25);
    thread_set_priority(a->id, 5);
    served_in_order((puppet_t *[]){c, b, a}, 3);
}

CHECK(mutex_without_inheritance_ignores_priorities, "")
{
    begin_locked(MUTEX_NO_INHERITANCE);
    puppet_t *low = waiter_at(3), *high = waiter_at(25);

    thread_set_priority(high->id, 26);
    assert(thread_priority(thread_self()) == PRIORITY_DEFAULT);
    served_in_order((puppet_t *[]){low, high}, 2);
}

CHECK(mutex_reentrant_is_released_by_the_last_unlock, "")
{
    begin_locked(MUTEX_REENTRANT);
    assert(mutex_lock(&mutex) == 0 && mutex_lock_timed(&mutex, NO_WAIT) == 0);
    puppet_t *waiter = blocked_in(locks);

    assert(mutex_unlock(&mutex) == 0 && mutex_unlock(&mutex) == 0);
    assert(answer(waiter) == BLOCKED);
    served_in_order(&waiter, 1);
}

CHECK(mutex_misuse_is_refused, "")
{
    for (int options = MUTEX_PLAIN; options <= MUTEX_REENTRANT; options++) {
        begin_locked(options);
        sync_forgive(&mutex);
        assert(ask(new_puppet(), unlocks) == -E_NOT_OWNER);
        assert(sync_destroy(&mutex) == -E_BUSY);
        if (options == MUTEX_PLAIN) {
            assert(mutex_lock(&mutex) == -E_DEADLOCK);
            assert(mutex_lock_timed(&mutex, timeout_in(SECOND)) == -E_DEADLOCK);
            assert(mutex_lock_timed(&mutex, NO_WAIT) == -E_TIMEOUT);
        }
        assert(mutex_unlock(&mutex) == 0);
        assert(mutex_unlock(&mutex) == -E_NOT_OWNER);
        end();
    }
}

CHECK(mutex_misuse_panics_and_names_the_mutex, "kernel cpus=1 fails=misuse says=front_door")
{
    mutex_init(&mutex, MUTEX_PLAIN);
    sync_set_name(&mutex, "front door");
    mutex_unlock(&mutex);
}

CHECK(mutex_owner_that_ends_fails_the_others, "")
{
    puppet_t *dying = new_puppet();

    mutex_init(&mutex, MUTEX_REENTRANT);
    assert(ask(dying, locks) == 0 && ask(dying, locks) == 0);
    puppet_t *a = blocked_in(locks), *b = waiter_at(20);
    dismiss(dying);
    assert(answer(a) == -E_OWNER_DEAD && answer(b) == -E_OWNER_DEAD);
    assert(mutex_lock(&mutex) == -E_OWNER_DEAD);
    assert(mutex_lock_timed(&mutex, NO_WAIT) == -E_OWNER_DEAD);
    end();
}

static int rounds;
static volatile int total; /* guarded by the mutex */

static int adds(void *unused __attribute__((unused)))
{
    for (int i = 0; i < rounds; i++) {
        assert(mutex_lock(&mutex) == 0);
        int before = total;
        if (i % 4 == 3)
            thread_yield();
        total = before + 1;
        assert(mutex_unlock(&mutex) == 0);
    }
    return 0;
}

static void add(int threads, int each)
{
    rounds = each;
    mutex_init(&mutex, MUTEX_PLAIN);
    race(adds, threads);
    assert(total == threads * each);
    end();
}

CHECK(mutex_excludes_under_load, "")
{
    add(5, 100);
}

static int locks_and_ends(void *unused __attribute__((unused)))
{
    int result = mutex_lock(&mutex);

    thread_yield();
    return result;
}

CHECK(mutex_owner_that_ends_hangs_nobody_in_any_schedule, "explore")
{
    mutex_init(&mutex, MUTEX_PLAIN);
    int a = start(locks_and_ends, 0), b = start(locks_and_ends, 0);

    assert(mutex_is_locked(&mutex) >= 0);
    assert(finish(a) + finish(b) == -E_OWNER_DEAD);
    end();
}
