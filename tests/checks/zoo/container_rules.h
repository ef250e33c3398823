/* The rules that hold for every container whose take blocks. */
#pragma once

#include <system_calls.h>

#include "../puppet.h"
#include "../racer.h"
#include "container.h"

#define A_WHILE (100 * MILLISECOND)

static inline int takes(puppet_t *self)
{
    intptr_t item = 0;
    int result = take(&item, self->timeout);

    assert(result == 0 || item == 0);
    return result == 0 ? item : result;
}

static inline void deliver(intptr_t item)
{
    assert(put(item) == 0);
    thread_sleep(timeout_in(NOTICE));
    thread_settle();
}

static inline void end(void)
{
    dismiss_all();
    assert(try_take() == -E_TIMEOUT);
    assert(destroy() == 0);
}

static inline void carries_any_value(void)
{
    static const intptr_t values[] = {0, -1, 1, INTPTR_MIN, INTPTR_MAX};

    make();
    for (size_t i = 0; i < ARRAY_SIZE(values); i++) {
        intptr_t item = 7;

        assert(put(values[i]) == 0);
        assert(take(&item, FOREVER) == 0 && item == values[i]);
    }
    assert(put(1) == 0 && take(NULL, FOREVER) == 0);
    end();
}

static inline void serves_takers_in_arrival_order(void)
{
    puppet_t *line[4];

    make();
    for (int i = 0; i < 4; i++)
        line[i] = blocked_in(takes);
    for (int i = 0; i < 8; i++) { /* the first four go to the back again */
        deliver(i + 1);
        for (int j = 1; j < 4 && i + j < 8; j++)
            assert(answer(line[(i + j) % 4]) == BLOCKED);
        assert(answer(line[i % 4]) == i + 1);
        if (i < 4)
            assert(ask(line[i], takes) == BLOCKED);
    }
    end();
}

static inline void lets_no_newcomer_overtake(void)
{
    intptr_t item;

    make();
    puppet_t *waiter = blocked_in(takes);
    thread_set_priority(thread_self(), PRIORITY_MAX);
    assert(put(1) == 0);
    assert(take(&item, timeout_in(A_WHILE)) == -E_TIMEOUT);
    assert(answer(waiter) == 1);
    end();
}

static inline void waits_until_the_deadline(void)
{
    intptr_t item = 7;

    make();
    nanos_t deadline = time_after(A_WHILE);
    assert(take(&item, NO_WAIT) == -E_TIMEOUT && take(&item, timeout_in(0)) == -E_TIMEOUT);
    assert(take(&item, timeout_at(1)) == -E_TIMEOUT && take(&item, timeout_at(-1)) == -E_TIMEOUT);
    assert(time_now() < deadline);
    assert(take(&item, timeout_at(deadline)) == -E_TIMEOUT && item == 7);
    assert(time_now() >= deadline && time_now() < deadline + A_WHILE);

    puppet_t *patient = new_puppet(); /* its deadline is beyond the end of time */
    assert(ask_timed(patient, takes, timeout_in(INT64_MAX)) == BLOCKED);
    deliver(1);
    assert(answer(patient) == 1);
    end();
}

static inline void succeeds_if_it_need_not_wait(void)
{
    make();
    assert(put(1) == 0 && take(NULL, timeout_at(1)) == 0);
    thread_interrupt(thread_self());
    assert(put(1) == 0 && take(NULL, timeout_interruptible(FOREVER)) == 0);
    assert(thread_clear_interrupt() == 1);
    end();
}

/* In each of the three ways, from each of the three places in the line. */
static inline void passes_over_a_taker_that_gives_up(void)
{
    for (int quitter = 0; quitter < 3; quitter++) {
        for_each_way (way) {
            puppet_t *line[3];

            make();
            for (int i = 0; i < 3; i++) {
                line[i] = i == quitter ? new_puppet() : blocked_in(takes);
                if (i == quitter)
                    ask_to_give_up(line[i], takes, way);
            }
            assert(give_up(line[quitter], way) == way);
            for (int i = 0; i < 3; i++) {
                if (i == quitter)
                    continue;
                assert(answer(line[i]) == BLOCKED);
                deliver(i + 1);
                assert(answer(line[i]) == i + 1);
            }
            end();
        }
    }
}

/* On one CPU the taker, of lower priority, has had no chance to run since it was killed. */
static inline void keeps_an_item_from_a_taker_just_killed(void)
{
    make();
    puppet_t *victim = blocked_in(takes);
    thread_set_priority(thread_self(), PRIORITY_MAX);
    thread_kill(victim->id);
    assert(put(1) == 0);
    intptr_t mine = try_take();
    assert(answer(victim) == (mine == 1 ? -E_KILLED : 1));
    end();
}

static inline void neither_loses_nor_doubles_at_the_deadline(void)
{
    for (nanos_t offset = -40 * MICROSECOND; offset <= 40 * MICROSECOND;
         offset += 5 * MICROSECOND) {
        nanos_t deadline = time_after(50 * MILLISECOND);
        puppet_t *hasty = new_puppet();

        make();
        ask_timed(hasty, takes, timeout_at(deadline));
        puppet_t *patient = blocked_in(takes);
        thread_sleep(timeout_at(deadline + offset));
        deliver(1);
        if (answer(hasty) == 1) {
            assert(answer(patient) == BLOCKED);
            deliver(1);
        } else {
            assert(answer(hasty) == -E_TIMEOUT);
        }
        assert(answer(patient) == 1);
        end();
    }
}

static inline int takes_when_doomed(puppet_t *self)
{
    thread_kill(thread_self());
    return takes(self);
}

static inline void heeds_an_early_interruption_or_kill(void)
{
    make();
    thread_interrupt(thread_self());
    assert(take(NULL, timeout_in(10 * MILLISECOND)) == -E_TIMEOUT); /* not interruptible */
    assert(take(NULL, timeout_interruptible(FOREVER)) == -E_INTR);
    assert(thread_clear_interrupt() == 0);
    assert(ask(new_puppet(), takes_when_doomed) == -E_KILLED);
    end();
}

static inline void is_not_destroyed_while_in_use(void)
{
    make();
    puppet_t *taker = blocked_in(takes);
    assert(destroy() == -E_BUSY);
    deliver(1);
    assert(answer(taker) == 1);
    assert(put(2) == 0); /* which the destruction must free */
    dismiss_all();
    assert(destroy() == 0);
}

enum { CROWD = 40 };

static inline int takes_one(void *unused __attribute__((unused)))
{
    return take(NULL, FOREVER);
}

/* For user programs. Waking a thread for nothing would cost at least one switch. */
static inline void leaves_other_takers_asleep(void)
{
    struct usage before, after;
    int crowd[CROWD];

    make();
    for (int i = 0; i < CROWD; i++)
        crowd[i] = start(takes_one, 0);
    thread_settle();
    for (int i = 0; i < CROWD; i++) {
        assert(sys_usage((uintptr_t)&before) == 0);
        deliver(1);
        assert(sys_usage((uintptr_t)&after) == 0);
        assert(after.switches - before.switches < CROWD / 2);
    }
    for (int i = 0; i < CROWD; i++)
        assert(finish(crowd[i]) == 0);
    end();
}

/* For the holders alone. */
static inline void overwrites_and_removes(int (*remove_value)(intptr_t *))
{
    intptr_t value = 7;

    make();
    assert(remove_value(&value) == -E_TIMEOUT && value == 7);
    assert(put(1) == 0 && put(2) == 0);
    assert(remove_value(&value) == 0 && value == 2);
    assert(remove_value(&value) == -E_TIMEOUT);
    assert(put(3) == 0 && put(4) == 0 && try_take() == 4);
    end();
}

static inline int fork_taker(void)
{
    int pid = sys_fork();

    assert(pid >= 0);
    if (pid == 0) {
        intptr_t item;

        sys_exit(take(&item, FOREVER) == 0 ? item : 0);
    }
    thread_settle();
    return pid;
}

/* For user programs, and a container that is in the kernel. */
static inline void serves_children_and_survives_their_death(void)
{
    int status;

    make();
    int victim = fork_taker(), survivor = fork_taker();
    assert(sys_kill(victim) == 0);
    assert(sys_wait(victim, &status, FOREVER) == victim && status == -E_KILLED);
    deliver(5);
    assert(sys_wait(survivor, &status, FOREVER) == survivor && status == 5);
    end();
}
