/* Priority inheritance. */
#include <check.h>
#include <condition.h>
#include <sem.h>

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

static void runs_at(int id, int expected)
{
    CHECK_THAT(thread_priority(id) == expected,
               "a thread runs at priority %d, but the highest of its own and its waiters' is %d",
               thread_priority(id), expected);
}

/* Link i has priority LOW + i, owns mutex i and waits for mutex i - 1. */
static void make_chain(puppet_t *links[CHAIN])
{
    begin();
    for (int i = 0; i < CHAIN; i++) {
        links[i] = owner_of(i, LOW + i);
        if (i > 0)
            assert(ask_with(links[i], locks, i - 1) == BLOCKED);
        runs_at(links[0]->id, LOW + i);
    }
}

static void all_run_at(puppet_t *links[CHAIN], int expected)
{
    for (int i = 0; i < CHAIN; i++)
        runs_at(links[i]->id, expected);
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
        runs_at(links[i]->id, PRIORITY_MAX);
        assert(ask_with(links[i], unlocks, i) == 0);
        runs_at(links[i]->id, LOW + i);
    }
    assert(answer(top) == 0);
    end();
}

enum { LONG_CHAIN = 1000 };

static mutex_t long_chain[LONG_CHAIN];

static int holds_one_and_waits_for_the_last(void *own)
{
    mutex_t *mutex = own;

    mutex_lock(mutex);
    mutex_lock(mutex - 1);
    mutex_unlock(mutex - 1);
    return mutex_unlock(mutex);
}

/* A frame for each link would not fit on a kernel stack. */
CHECK(inheritance_passes_through_a_chain_of_a_thousand, "kernel cpus=1")
{
    static int ids[LONG_CHAIN];

    for (int i = 0; i < LONG_CHAIN; i++)
        mutex_init(&long_chain[i], MUTEX_PLAIN);
    mutex_lock(&long_chain[0]);
    for (int i = 1; i < LONG_CHAIN; i++) {
        ids[i] = thread_create(holds_one_and_waits_for_the_last, &long_chain[i]);
        thread_settle();
    }
    thread_set_priority(ids[LONG_CHAIN - 1], PRIORITY_MAX);
    runs_at(thread_self(), PRIORITY_MAX);
    mutex_unlock(&long_chain[0]);
    for (int i = 1; i < LONG_CHAIN; i++)
        finish(ids[i]);
    runs_at(thread_self(), PRIORITY_DEFAULT);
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
    runs_at(links[0]->id, LOW + 2);
    runs_at(links[2]->id, LOW + 2);
    runs_at(links[4]->id, 25);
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
    runs_at(links[0]->id, 22);
    runs_at(links[1]->id, 18);
    thread_set_priority(links[0]->id, 1);
    assert(ask_with(links[0], unlocks, 0) == 0);
    runs_at(links[0]->id, 1);
    end();
}

static semaphore_t permit;

static int downs(puppet_t *self)
{
    return down_timed(&permit, self->timeout);
}

static void a_semaphore_s_queue_keeps_its_order(void)
{
    begin();
    sem_init(&permit, 0);
    puppet_t *first = puppet_at(LOW), *boosted = owner_of(0, LOW);

    assert(ask(first, downs) == BLOCKED && ask(boosted, downs) == BLOCKED);
    waiter_for(0, 20);
    up(&permit);
    CHECK_THAT(answer(first) == 0 && answer(boosted) == BLOCKED,
               "a rise in priority must move a waiter only in a queue that lends priority");
    up(&permit);
    end();
    sync_destroy(&permit);
}

CHECK(inheritance_moves_a_waiting_owner_up_its_queue, "")
{
    a_semaphore_s_queue_keeps_its_order();
    begin();
    puppet_t *first = owner_of(0, LOW), *boosted = owner_of(1, 5), *middle = waiter_for(0, 10);

    assert(ask_with(boosted, locks, 0) == BLOCKED);
    waiter_for(1, 20);
    assert(ask(first, unlocks) == 0);
    CHECK_THAT(answer(boosted) == 0 && answer(middle) == BLOCKED,
               "a waiter whose priority rises must move up the queue that it is in");
    end();
}

CHECK(inheritance_is_not_caused_by_a_try, "")
{
    begin();
    puppet_t *owner = owner_of(0, LOW);

    assert(mutex_lock_timed(&mutexes[0], NO_WAIT) == -E_TIMEOUT);
    runs_at(owner->id, LOW);
    end();
}

CHECK(inheritance_survives_a_cycle_that_a_time_out_breaks, "")
{
    begin();
    puppet_t *a = owner_of(0, 5), *b = owner_of(1, 20);

    assert(ask_with(a, locks, 1) == BLOCKED);
    b->argument = 0;
    ask_to_give_up(b, locks, BY_TIMEOUT);
    runs_at(a->id, 20);

    puppet_t *outsider = owner_of(2, LOW); /* its chain leads into the circle */
    assert(ask_with(outsider, locks, 0) == BLOCKED);
    assert(thread_set_priority(outsider->id, LOW + 1) == 0);
    assert(give_up(b, BY_TIMEOUT) == -E_TIMEOUT);
    runs_at(a->id, 5);
    runs_at(b->id, 20);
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
    runs_at(owner->id, 10);
    assert(answer(high) == 0);
    thread_set_priority(high->id, LOW);
    runs_at(high->id, LOW);
    condition_signal(&condition);
    assert(answer(owner) == BLOCKED);
    runs_at(high->id, 10);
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
    CHECK_THAT(
        high->result == 0 && high->finished > 1 && high->finished < middle->finished,
        "Low must run at High's priority until it unlocks, so that Middle cannot delay High");
    CHECK_THAT(middle->finished < low->finished,
               "Low must go back to its own priority when it unlocks");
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
    runs_at(thread_self(), PRIORITY_DEFAULT);
    finish(a), finish(b);
    assert(sync_destroy(&mutexes[0]) == 0);
}
