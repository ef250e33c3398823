/* The queued synchronizer, as a read/write lock and as a counting semaphore. */
#include <check.h>
#include <synchronizer.h>

#include "../puppet.h"
#include "../racer.h"

static synchronizer_t sync;
static int tries; /* atomic */

enum { WRITING = -1 }; /* any other state is the number of readers */

static bool try_write(synchronizer_t *lock, intptr_t unused __attribute__((unused)))
{
    return synchronizer_swap_state(lock, 0, WRITING);
}

static bool end_write(synchronizer_t *lock, intptr_t unused __attribute__((unused)))
{
    synchronizer_set_state(lock, 0);
    return true;
}

/* Adds `change` to the state unless that is or would be negative. Returns the new state, or -1. */
static int adjust(synchronizer_t *counter, int change)
{
    for (;;) {
        int old = synchronizer_state(counter);

        if (old < 0 || old + change < 0)
            return -1;
        if (synchronizer_swap_state(counter, old, old + change))
            return old + change;
    }
}

static bool try_add(synchronizer_t *counter, intptr_t amount)
{
    return adjust(counter, amount) >= 0;
}

static bool end_read(synchronizer_t *lock, intptr_t amount)
{
    return adjust(lock, -amount) == 0;
}

static bool try_subtract(synchronizer_t *counter, intptr_t amount)
{
    __atomic_add_fetch(&tries, 1, __ATOMIC_SEQ_CST);
    return try_add(counter, -amount);
}

static const struct synchronizer_rules lock_rules = {try_write, end_write, try_add, end_read,
                                                     false};
static const struct synchronizer_rules permits = {NULL, NULL, try_subtract, try_add, false};
static const struct synchronizer_rules barging = {NULL, NULL, try_subtract, try_add, true};

static void make(const struct synchronizer_rules *rules, int state)
{
    assert(synchronizer_init(&sync, rules, state) == 0);
}

static void end(int state)
{
    dismiss_all();
    assert(synchronizer_state(&sync) == state);
    assert(synchronizer_destroy(&sync) == 0);
}

static int acquires(puppet_t *self)
{
    return synchronizer_acquire(&sync, 0, self->timeout);
}

static int shares(puppet_t *self)
{
    return synchronizer_acquire_shared(&sync, 1, self->timeout);
}

static int shares_three(puppet_t *self)
{
    return synchronizer_acquire_shared(&sync, 3, self->timeout);
}

CHECK(synchronizer_admits_exclusive_waiters_singly_in_arrival_order, "")
{
    make(&lock_rules, WRITING);
    puppet_t *line[] = {blocked_in(acquires), blocked_in(acquires), blocked_in(acquires)};
    thread_set_priority(line[2]->id, PRIORITY_MAX);
    for (int i = 0; i < 3; i++) {
        assert(answer(line[i]) == BLOCKED);
        assert(synchronizer_release(&sync, 0) == 1 && answer(line[i]) == 0);
    }
    end(WRITING);
}

CHECK(synchronizer_release_admits_sharers_up_to_the_next_exclusive_waiter, "")
{
    make(&lock_rules, WRITING);
    puppet_t *a = blocked_in(shares), *b = blocked_in(shares);
    puppet_t *writer = blocked_in(acquires), *c = blocked_in(shares);
    assert(synchronizer_release(&sync, 0) == 1);
    assert(answer(a) == 0 && answer(b) == 0 && answer(c) == BLOCKED);
    assert(synchronizer_release_shared(&sync, 1) == 0 && answer(writer) == BLOCKED);
    assert(synchronizer_release_shared(&sync, 1) == 1 && answer(writer) == 0);
    assert(answer(c) == BLOCKED);
    assert(synchronizer_release(&sync, 0) == 1 && answer(c) == 0);
    end(1);
}

CHECK(synchronizer_waiter_that_gives_up_admits_those_behind_it, "")
{
    for_each_way (way) {
        puppet_t *writer = new_puppet();

        make(&lock_rules, 1);
        ask_to_give_up(writer, acquires, way);
        puppet_t *a = blocked_in(shares), *b = blocked_in(shares);
        assert(give_up(writer, way) == way && answer(a) == 0 && answer(b) == 0);
        end(3);
    }
}

CHECK(synchronizer_waiter_can_give_up_in_the_middle_of_the_line, "")
{
    for_each_way (way) {
        make(&permits, 1);
        puppet_t *front = blocked_in(shares_three), *quitter = new_puppet();
        ask_to_give_up(quitter, shares, way);
        puppet_t *last = blocked_in(shares);
        assert(give_up(quitter, way) == way && answer(last) == BLOCKED);
        assert(synchronizer_release_shared(&sync, 3) == 1);
        assert(answer(front) == 0 && answer(last) == 0);
        end(0);
    }
}

CHECK(synchronizer_lets_only_tries_and_bargers_overtake, "")
{
    for (int barges = 0; barges <= 1; barges++) {
        make(barges ? &barging : &permits, 2);
        puppet_t *front = blocked_in(shares_three);
        assert(synchronizer_acquire_shared(&sync, 1, NO_WAIT) == 0);
        assert(synchronizer_acquire_shared(&sync, 2, NO_WAIT) == -E_TIMEOUT);
        assert(synchronizer_acquire_shared(&sync, 1, timeout_in(SECOND)) ==
               (barges ? 0 : -E_TIMEOUT));
        assert(synchronizer_release_shared(&sync, 3) == 1 && answer(front) == 0);
        end(!barges);
    }
}

CHECK(synchronizer_leaves_other_waiters_asleep, "")
{
    make(&permits, 0);
    for (int i = 0; i < PUPPETS_MAX; i++)
        blocked_in(shares);
    for (int i = 0; i < PUPPETS_MAX; i++) {
        tries = 0;
        assert(synchronizer_release_shared(&sync, 1) == 1 && answer(&puppets[i]) == 0);
        assert(tries <= 3);
    }
    for (int i = 0; i < 10; i++) /* releases that nobody waits for are not saved up as wake-ups */
        synchronizer_release_shared(&sync, 0);
    tries = 0;
    assert(synchronizer_acquire_shared(&sync, 1, timeout_in(SECOND)) == -E_TIMEOUT && tries <= 3);
    end(0);
}

CHECK(synchronizer_misuse_is_refused, "")
{
    make(&permits, 0);
    sync_forgive(&sync);
    assert(synchronizer_acquire(&sync, 1, FOREVER) == -E_INVAL);
    assert(synchronizer_release(&sync, 1) == -E_INVAL);
    puppet_t *waiter = blocked_in(shares);
    assert(synchronizer_destroy(&sync) == -E_BUSY);
    assert(synchronizer_release_shared(&sync, 1) == 1 && answer(waiter) == 0);
    end(0);
}

CHECK(synchronizer_misuse_names_it, "kernel cpus=1 fails=misuse says=turnstile")
{
    make(&permits, 0);
    sync_set_name(&sync, "turnstile");
    synchronizer_release(&sync, 1);
}

static int data; /* guarded by the lock; odd while a writer is at work */

static int writes(void *patient)
{
    int result = synchronizer_acquire(&sync, 0, patient ? FOREVER : impatient());

    if (result == 0) {
        assert(data % 2 == 0);
        data++;
        thread_yield();
        data++;
        synchronizer_release(&sync, 0);
    }
    return result;
}

static int reads(void *unused __attribute__((unused)))
{
    assert(synchronizer_acquire_shared(&sync, 1, FOREVER) == 0);
    assert(data % 2 == 0);
    synchronizer_release_shared(&sync, 1);
    return 0;
}

static int reads_and_writes(void *unused)
{
    for (int i = 0; i < 25; i++)
        assert(reads(unused) == 0 && writes(&data) == 0);
    return 0;
}

CHECK(synchronizer_excludes_under_load, "")
{
    make(&lock_rules, 0);
    race(reads_and_writes, 4);
    assert(data == 2 * 25 * 4);
    end(0);
}

CHECK(synchronizer_release_races_a_reader_and_a_writer, "explore")
{
    make(&lock_rules, WRITING);
    int writer = start(writes, true), reader = start(reads, 0);
    synchronizer_release(&sync, 0);
    assert(finish(writer) == 0 && finish(reader) == 0);
    end(0);
}

static int releases(void *unused __attribute__((unused)))
{
    return synchronizer_release(&sync, 0);
}

static void release_races_giving_up(int (*stop)(int id))
{
    make(&lock_rules, WRITING);
    int writer = start(writes, false);
    thread_settle();
    int reader = start(reads, 0);
    thread_settle();
    int releaser = start(releases, 0);
    stop(writer);
    int result = finish(writer);
    assert(data == (gave_up(result) ? 0 : 2));
    finish(reader);
    finish(releaser);
    end(0);
}

CHECK(synchronizer_release_races_an_interruption, "explore")
{
    release_races_giving_up(thread_interrupt);
}

CHECK(synchronizer_release_races_a_kill, "explore")
{
    release_races_giving_up(thread_kill);
}
