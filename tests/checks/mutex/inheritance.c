/* Priority inheritance. */
#include <check.h>
#include <condition.h>

#include "../puppet.h"
#include "../racer.h"

enum { CHAIN = 7, LOW = 2 };

static mutex_t mutexes[CHAIN];

static int locks(puppet_t *self)
{
    return mutex_lock_timed(&mutexes[self->argument], self->timeout);
}

static int unlocks(puppet_t *self)
{
    return mutex_unlock(&mutexes[self->argument]);
}

static void begin(void)
{
    for (int i = 0; i < CHAIN; i++)
        assert(mutex_init(&mutexes[i], MUTEX_PLAIN) == 0);
}

/* Whatever the puppets still hold is abandoned, which releases any that still wait. */
static void end(void)
{
    dismiss_all();
    for (int i = 0; i < CHAIN; i++)
        assert(sync_destroy(&mutexes[i]) == 0);
}

static puppet_t *puppet_at(int priority)
{
    puppet_t *puppet = new_puppet();

    assert(thread_set_priority(puppet->id, priority) == 0);
    return puppet;
}

static puppet_t *owner_of(int mutex, int priority)
{
    puppet_t *puppet = puppet_at(priority);

    assert(ask_with(puppet, locks, mutex) == 0);
    return puppet;
}

static puppet_t *waiter_for(int mutex, int priority)
{
    puppet_t *puppet = puppet_at(priority);

    assert(ask_with(puppet, locks, mutex) == BLOCKED);
    return puppet;
}

static int priority(puppet_t *puppet)
{
    return thread_priority(puppet->id);
}

/* Link i has priority LOW + i, owns mutex i and waits for mutex i - 1. */
static void make_chain(puppet_t *links[CHAIN])
{
    begin();
    for (int i = 0; i < CHAIN; i++) {
        links[i] = owner_of(i, LOW + i);
        if (i > 0)
            assert(ask_with(links[i], locks, i - 1) == BLOCKED);
        assert(priority(links[0]) == LOW + i);
    }
}

static void all_run_at(puppet_t *links[CHAIN], int expected)
{
    for (int i = 0; i < CHAIN; i++)
        assert(priority(links[i]) == expected);
}

CHECK(inheritance_lends_the_highest_waiting_priority_until_the_unlock, "")
{
    begin();
    puppet_t *owner = owner_of(0, 10);

    waiter_for(0, 5);
    assert(priority(owner) == 10);
    puppet_t *high = waiter_for(0, 20);
    assert(priority(owner) == 20);
    waiter_for(0, 12);
    assert(priority(owner) == 20);
    assert(ask(owner, unlocks) == 0);
    assert(priority(owner) == 10 && priority(high) == 20 && answer(high) == 0);
    dismiss(high);
    end();
}

CHECK(inheritance_passes_through_a_chain_of_seven, "")
{
    puppet_t *links[CHAIN];

    make_chain(links);
    puppet_t *top = waiter_for(CHAIN - 1, PRIORITY_MAX);
    all_run_at(links, PRIORITY_MAX);
    for (int i = 0; i < CHAIN; i++) {
        assert(answer(links[i]) == 0);
        if (i > 0)
            assert(ask_with(links[i], unlocks, i - 1) == 0);
        assert(priority(links[i]) == PRIORITY_MAX);
        assert(ask_with(links[i], unlocks, i) == 0);
        assert(priority(links[i]) == LOW + i);
    }
    assert(answer(top) == 0);
    end();
}

CHECK(inheritance_is_withdrawn_along_the_chain_when_a_waiter_gives_up, "")
{
    for_each_way (way) {
        puppet_t *links[CHAIN];

        make_chain(links);
        waiter_for(CHAIN - 1, 20);
        puppet_t *top = puppet_at(25);
        top->argument = CHAIN - 1;
        ask_to_give_up(top, locks, way);
        all_run_at(links, 25);
        assert(give_up(top, way) == way);
        all_run_at(links, 20);
        end();
    }
}

CHECK(inheritance_stops_where_the_chain_is_broken, "")
{
    puppet_t *links[CHAIN];

    make_chain(links);
    waiter_for(CHAIN - 1, 25);
    thread_kill(links[3]->id); /* it gives up, and ends with its mutex */
    assert(answer(links[3]) == -E_KILLED && answer(links[4]) == -E_OWNER_DEAD);
    assert(priority(links[0]) == LOW + 2 && priority(links[2]) == LOW + 2);
    assert(priority(links[4]) == 25);
    end();
}

CHECK(inheritance_is_recomputed_from_the_mutexes_still_held, "")
{
    begin();
    puppet_t *owner = owner_of(0, LOW);

    assert(ask_with(owner, locks, 1) == 0 && ask_with(owner, locks, 2) == 0);
    waiter_for(0, 20), waiter_for(1, 25), waiter_for(2, 10);
    assert(priority(owner) == 25);
    assert(ask_with(owner, unlocks, 1) == 0 && priority(owner) == 20);
    assert(ask_with(owner, unlocks, 2) == 0 && priority(owner) == 20);
    assert(ask_with(owner, unlocks, 0) == 0 && priority(owner) == LOW);
    end();
}

CHECK(inheritance_follows_changes_of_priority, "")
{
    puppet_t *links[CHAIN];

    make_chain(links);
    puppet_t *top = waiter_for(CHAIN - 1, 20);
    thread_set_priority(top->id, 25);
    all_run_at(links, 25);
    thread_set_priority(top->id, 18);
    thread_set_priority(links[0]->id, 1);
    all_run_at(links, 18);
    thread_set_priority(links[0]->id, 22);
    assert(priority(links[0]) == 22 && priority(links[1]) == 18);
    thread_set_priority(links[0]->id, 1);
    assert(ask_with(links[0], unlocks, 0) == 0 && priority(links[0]) == 1);
    end();
}

CHECK(inheritance_passes_to_the_next_owner, "")
{
    begin();
    puppet_t *first = owner_of(0, LOW), *second = waiter_for(0, 20), *third = waiter_for(0, 10);

    assert(ask(first, unlocks) == 0 && answer(second) == 0);
    thread_set_priority(second->id, 5);
    assert(priority(second) == 10);
    thread_set_priority(third->id, 25);
    assert(priority(second) == 25 && priority(first) == LOW);
    end();
}

CHECK(inheritance_moves_a_waiting_owner_up_its_queue, "")
{
    begin();
    puppet_t *first = owner_of(0, LOW), *boosted = owner_of(1, 5), *middle = waiter_for(0, 10);

    assert(ask_with(boosted, locks, 0) == BLOCKED);
    waiter_for(1, 20);
    assert(ask(first, unlocks) == 0);
    assert(answer(boosted) == 0 && answer(middle) == BLOCKED);
    end();
}

CHECK(inheritance_is_not_caused_by_a_try, "")
{
    begin();
    puppet_t *owner = owner_of(0, LOW);

    assert(mutex_lock_timed(&mutexes[0], NO_WAIT) == -E_TIMEOUT);
    assert(priority(owner) == LOW);
    end();
}

CHECK(inheritance_survives_a_cycle_that_a_time_out_breaks, "")
{
    begin();
    puppet_t *a = owner_of(0, 5), *b = owner_of(1, 20);

    assert(ask_with(a, locks, 1) == BLOCKED);
    b->argument = 0;
    ask_to_give_up(b, locks, BY_TIMEOUT);
    assert(priority(a) == 20);
    assert(give_up(b, BY_TIMEOUT) == -E_TIMEOUT);
    assert(priority(a) == 5 && priority(b) == 20);
    dismiss(b);
    end();
}

static condition_t condition;

static int waits_on_the_condition(puppet_t *self)
{
    return condition_wait(&condition, &mutexes[0], self->timeout);
}

CHECK(inheritance_ends_with_a_wait_on_a_condition_and_starts_with_its_signal, "")
{
    begin();
    condition_init(&condition, CONDITION_PLAIN);
    puppet_t *owner = owner_of(0, 10), *high = waiter_for(0, 20);

    assert(ask(owner, waits_on_the_condition) == BLOCKED);
    assert(priority(owner) == 10 && answer(high) == 0);
    thread_set_priority(high->id, LOW);
    assert(priority(high) == LOW);
    condition_signal(&condition);
    assert(answer(owner) == BLOCKED && priority(high) == 10);
    assert(ask(high, unlocks) == 0 && answer(owner) == 0);
    sync_destroy(&condition);
    end();
}

static int does_nothing(puppet_t *self __attribute__((unused)))
{
    return 0;
}

/* Makes the puppet runnable, without giving it the CPU. */
static void line_up(puppet_t *puppet, puppet_call_t *call)
{
    puppet->call = call;
    puppet->timeout = FOREVER;
    up(&puppet->asked);
}

CHECK(inheritance_prevents_priority_inversion, "cpus=1")
{
    begin();
    puppet_t *low = owner_of(0, LOW), *middle = puppet_at(10), *high = puppet_at(20);

    thread_settle();
    thread_set_priority(thread_self(), PRIORITY_MAX);
    line_up(middle, does_nothing);
    line_up(low, unlocks);
    line_up(high, locks);
    thread_settle();
    assert(high->result == 0 && high->finished > 1);
    assert(high->finished < middle->finished && middle->finished < low->finished);
    end();
}

static int borrows(void *unused __attribute__((unused)))
{
    thread_set_priority(thread_self(), 20);
    if (mutex_lock_timed(&mutexes[0], impatient()) == 0)
        mutex_unlock(&mutexes[0]);
    return 0;
}

CHECK(inheritance_leaves_nothing_behind_in_any_schedule, "explore")
{
    mutex_init(&mutexes[0], MUTEX_PLAIN);
    mutex_lock(&mutexes[0]);
    int a = start(borrows, 0), b = start(borrows, 0);

    thread_interrupt(a);
    mutex_unlock(&mutexes[0]);
    assert(thread_priority(thread_self()) == PRIORITY_DEFAULT);
    finish(a), finish(b);
    assert(sync_destroy(&mutexes[0]) == 0);
}
