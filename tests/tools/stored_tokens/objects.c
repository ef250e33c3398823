/* Mistakes with syncore's own objects. The first argument chooses one. See cases.h. */
#include "cases.h"
#include <barrier.h>
#include <bounded_queue.h>
#include <condition.h>
#include <delay_queue.h>
#include <event.h>
#include <monitor.h>
#include <rwlock.h>
#include <thread.h>

semaphore_t left, right;
mutex_t lock, other;
condition_t changed;
monitor_t shop;
rwlock_t book;
barrier_t line;
event_t bell;
bounded_queue_t belt;
delay_queue_t diary;
int stock, seen, first;

void run(int (*a)(void *), int (*b)(void *), int (*c)(void *))
{
    int ids[3] = {first = thread_create(a, 0), thread_create(b, (void *)1)};

    if (c)
        ids[2] = thread_create(c, (void *)2);
    for (int i = 0; i < (c ? 3 : 2); i++)
        thread_join(ids[i], 0);
}

int cross_semaphores(void *side)
{
    down(side ? &left : &right);
    down(side ? &right : &left);
    up(&left);
    return up(&right);
}

int cross_mutexes(void *side)
{
    mutex_lock(side ? &lock : &other);
    mutex_lock(side ? &other : &lock);
    mutex_unlock(&lock);
    return mutex_unlock(&other);
}

int unlock_if_locked(void *side)
{
    if (!side)
        mutex_lock(&lock);
    return mutex_is_locked(&lock) ? mutex_unlock(&lock) : 0;
}

int take_once(void *unused)
{
    mutex_lock(&lock);
    if (stock == 0)
        condition_wait(&changed, &lock, FOREVER);
    assert(stock-- > 0);
    return mutex_unlock(&lock);
}

int supply(void *unused)
{
    mutex_lock(&lock);
    stock++;
    condition_signal(&changed);
    return mutex_unlock(&lock);
}

int wait_blindly(void *unused)
{
    mutex_lock(&lock);
    condition_wait(&changed, &lock, FOREVER);
    return mutex_unlock(&lock);
}

int buy(void *unused)
{
    monitor_enter(&shop);
    if (stock == 0)
        cond_wait(&shop.cv[0]);
    seen = 10 * seen + 1;
    stock--;
    return monitor_leave(&shop);
}

int sell(void *unused)
{
    monitor_enter(&shop);
    stock++;
    seen = 10 * seen + 2;
    cond_signal(&shop.cv[0]);
    return monitor_is_mine(&shop) ? monitor_leave(&shop) : 0;
}

int browse(void *unused)
{
    monitor_enter(&shop);
    int before = seen;
    monitor_leave(&shop);
    monitor_enter(&shop);
    assert(before != 0 || seen != 21);
    return monitor_leave(&shop);
}

bool not_in_debt(void *unused)
{
    return stock >= 0;
}

int buy_in_two_visits(void *unused)
{
    monitor_enter(&shop);
    int there = stock;
    monitor_leave(&shop);
    monitor_enter(&shop);
    stock -= there;
    return monitor_leave(&shop);
}

int hurry(void *side)
{
    if (side)
        return up(&left);
    down(&left);
    assert(down_timed(&left, timeout_in(SECOND)) == 0);
    return 0;
}

int nap(void *side)
{
    if (side) {
        thread_sleep(timeout_in(2 * SECOND));
        assert(LOAD(stock) == 2);
        return 0;
    }
    BUMP(stock);
    thread_sleep(timeout_in(SECOND));
    return BUMP(stock);
}

int park(void *side)
{
    if (side) {
        thread_unpark(first);
        return thread_unpark(first);
    }
    thread_park(FOREVER);
    return thread_park(FOREVER);
}

int interrupt(void *side)
{
    if (side) {
        thread_interrupt(first);
        return up(&left);
    }
    down(&left);
    assert(down_timed(&left, timeout_interruptible(FOREVER)) != 0);
    return 0;
}

int reread(void *side)
{
    rwlock_read_lock(&book, FOREVER);
    int before = stock;
    rwlock_unlock(&book);
    rwlock_write_lock(&book, FOREVER);
    assert(stock++ == before);
    return rwlock_unlock(&book);
}

int one_barrier_a_round(void *side)
{
    for (int round = 1; round <= 2; round++) {
        BUMP(stock);
        barrier_wait(&line, FOREVER);
        assert(LOAD(stock) <= 2 * round + (round == 1 && !side));
    }
    return 0;
}

int ring_and_reset(void *side)
{
    if (!side)
        return event_wait(&bell, FOREVER);
    event_pulse_all(&bell);
    return event_reset(&bell);
}

int look_then_take(void *unused)
{
    intptr_t item;

    return bounded_queue_size(&belt) > 0 ? bounded_queue_take(&belt, &item, FOREVER) : 0;
}

int cancel_late(void *side)
{
    intptr_t item;
    delay_id_t id;

    if (side)
        return delay_queue_take(&diary, &item, timeout_in(3 * SECOND));
    delay_queue_put(&diary, 7, time_after(SECOND), &id);
    assert(delay_queue_cancel(&diary, id, &item) == 0);
    return 0;
}

int main(int argc, char **argv)
{
    sem_init(&left, 1);
    sem_init(&right, 1);
    mutex_init(&lock, MUTEX_PLAIN);
    mutex_init(&other, MUTEX_PLAIN);
    condition_init(&changed, strcmp(argv[1], "spurious") ? CONDITION_PLAIN : CONDITION_SPURIOUS);
    monitor_init_as(&shop, 1, argc > 2 ? argv[2][0] - '0' : SIGNAL_URGENT);
    if (CASE("semaphores"))
        run(cross_semaphores, cross_semaphores, 0);
    if (CASE("mutexes"))
        run(cross_mutexes, cross_mutexes, 0);
    if (CASE("not_the_owner"))
        run(unlock_if_locked, unlock_if_locked, 0);
    if (CASE("spurious"))
        run(take_once, supply, 0);
    if (CASE("lost_signal"))
        run(wait_blindly, supply, 0);
    if (CASE("discipline"))
        run(buy, sell, browse);
    if (CASE("time_out"))
        run(hurry, hurry, 0);
    if (CASE("sleep"))
        run(nap, nap, 0);
    if (CASE("park"))
        run(park, park, 0);
    if (CASE("interrupt"))
        run(interrupt, interrupt, 0);
    if (CASE("invariant")) {
        stock = 1;
        monitor_set_invariant(&shop, not_in_debt, 0);
        run(buy_in_two_visits, buy_in_two_visits, 0);
    }
    if (CASE("rwlock")) {
        rwlock_init(&book, RWLOCK_ALTERNATING);
        run(reread, reread, 0);
    }
    if (CASE("barrier")) {
        barrier_init(&line, 2, BARRIER_CYCLIC);
        run(one_barrier_a_round, one_barrier_a_round, 0);
    }
    if (CASE("event")) {
        event_init(&bell, EVENT_RESETTABLE);
        run(ring_and_reset, ring_and_reset, 0);
    }
    if (CASE("bounded_queue")) {
        bounded_queue_init(&belt, 2);
        bounded_queue_offer(&belt, 1);
        run(look_then_take, look_then_take, 0);
    }
    if (CASE("delay_queue")) {
        delay_queue_init(&diary);
        run(cancel_late, cancel_late, 0);
    }
    return 0;
}
