/* Conditions on a mutex. */
#include <check.h>
#include <condition.h>

#include "../puppet.h"
#include "../racer.h"

static mutex_t mutex;
static condition_t condition;

static int locks(puppet_t *self)
{
    return mutex_lock_timed(&mutex, self->timeout);
}

static int unlocks(puppet_t *self __attribute__((unused)))
{
    return mutex_unlock(&mutex);
}

/* Also checks that the wait returns with the mutex, unless its result says otherwise. */
static int wait_once(condition_t *on, timeout_t timeout)
{
    assert(mutex_lock(&mutex) == 0);
    int result = condition_wait(on, &mutex, timeout);
    assert((mutex_unlock(&mutex) == 0) == (result != -E_KILLED && result != -E_OWNER_DEAD));
    return result;
}

static int waits(puppet_t *self)
{
    return wait_once(&condition, self->timeout);
}

static void begin(int options)
{
    assert(mutex_init(JUNK(&mutex), options) == 0 && sync_forgive(&mutex) == 0);
    assert(condition_init(JUNK(&condition), CONDITION_PLAIN) == 0);
}

static void end(void)
{
    dismiss_all();
    assert(sync_destroy(&condition) == 0 && sync_destroy(&mutex) == 0);
}

CHECK(condition_signal_wakes_just_the_oldest_also_from_outside_the_lock, "")
{
    begin(MUTEX_PLAIN);
    puppet_t *a = blocked_in(waits), *b = blocked_in(waits), *c = blocked_in(waits);

    assert(mutex_is_locked(&mutex) == 0);
    assert(condition_signal(&condition) == 0);
    assert(answer(a) == 0 && answer(b) == BLOCKED && answer(c) == BLOCKED);
    condition_signal(&condition);
    assert(answer(b) == 0 && answer(c) == BLOCKED);
    condition_signal(&condition);
    end();
}

static condition_t second;

static int waits_on_the_second(puppet_t *self)
{
    return wait_once(&second, self->timeout);
}

CHECK(condition_is_independent_of_others_on_its_mutex, "")
{
    begin(MUTEX_PLAIN);
    condition_init(&second, CONDITION_PLAIN);
    puppet_t *a = blocked_in(waits), *b = blocked_in(waits_on_the_second);

    condition_signal_all(&second);
    assert(answer(a) == BLOCKED && answer(b) == 0);
    condition_signal(&condition);
    assert(sync_destroy(&second) == 0);
    end();
}

CHECK(condition_wait_gives_up_every_level_and_gets_them_back, "")
{
    puppet_t *waiter = new_puppet();

    begin(MUTEX_REENTRANT);
    assert(ask(waiter, locks) == 0 && ask(waiter, locks) == 0);
    assert(ask(waiter, waits) == BLOCKED);
    assert(mutex_lock_timed(&mutex, NO_WAIT) == 0);
    condition_signal(&condition);
    mutex_unlock(&mutex);
    assert(answer(waiter) == 0 && ask(waiter, unlocks) == 0);
    assert(mutex_is_locked(&mutex) == 1);
    assert(ask(waiter, unlocks) == 0 && mutex_is_locked(&mutex) == 0);
    end();
}

CHECK(condition_waiter_killed_after_its_signal_passes_it_on, "")
{
    begin(MUTEX_PLAIN);
    puppet_t *victim = blocked_in(waits), *behind = blocked_in(waits);

    mutex_lock(&mutex);
    condition_signal(&condition);
    assert(give_up(victim, BY_KILL) == -E_KILLED);
    mutex_unlock(&mutex);
    assert(answer(behind) == 0);
    end();
}

CHECK(condition_killed_waiter_wakes_nobody_else, "")
{
    begin(MUTEX_PLAIN);
    puppet_t *victim = blocked_in(waits), *behind = blocked_in(waits);

    assert(give_up(victim, BY_KILL) == -E_KILLED && answer(behind) == BLOCKED);
    condition_signal(&condition);
    end();
}

CHECK(condition_wait_reports_the_death_of_the_owner, "")
{
    begin(MUTEX_PLAIN);
    puppet_t *waiter = blocked_in(waits), *dying = new_puppet();

    assert(ask(dying, locks) == 0);
    condition_signal(&condition);
    dismiss(dying);
    assert(answer(waiter) == -E_OWNER_DEAD);
    end();
}

CHECK(condition_misuse_is_refused, "")
{
    begin(MUTEX_PLAIN);
    sync_forgive(&condition);
    puppet_t *owner = new_puppet();

    blocked_in(waits);
    assert(sync_destroy(&condition) == -E_BUSY);
    assert(condition_wait(&condition, &mutex, FOREVER) == -E_NOT_OWNER);
    assert(ask(owner, locks) == 0);
    assert(condition_wait(&condition, &mutex, FOREVER) == -E_NOT_OWNER);
    assert(ask(owner, unlocks) == 0);
    condition_signal(&condition);
    end();
}

static int items; /* guarded by the mutex */

static int takes(void *patient)
{
    int result = mutex_lock(&mutex);

    while (result == 0 && items == 0)
        result = condition_wait(&condition, &mutex, patient ? FOREVER : impatient());
    if (result == 0)
        items--;
    if (result != -E_KILLED)
        assert(mutex_unlock(&mutex) == 0);
    return result;
}

/* Signals from outside the lock, where a release and a wait in two steps would lose it. */
static void put(int count, int (*signal)(condition_t *))
{
    mutex_lock(&mutex);
    items += count;
    mutex_unlock(&mutex);
    signal(&condition);
}

/* One item, two takers: if the first gives up, the one signal must reach the second. */
static void signal_one_that_may_give_up(int (*disturb)(int id))
{
    begin(MUTEX_PLAIN);
    int quitter = start(takes, disturb == thread_kill), behind = start(takes, true);

    thread_settle();
    put(1, condition_signal);
    disturb(quitter);
    if (finish(quitter) == 0)
        put(1, condition_signal);
    assert(finish(behind) == 0 && items == 0);
    end();
}

CHECK(condition_signal_at_a_kill_is_not_lost, "explore")
{
    signal_one_that_may_give_up(thread_kill);
}
