/* Takes in the exhibit that -D names, in capitals, and stands in for its scene. */
#include "../witness.h"

#include <monitor.h>

monitor_t monitor;

#define USE(discipline) monitor_init_as(&monitor, CONDITIONS, discipline)

/* Has two calls enter one after the other, ahead of anyone whom they signal. Returns the second. */
static inline call_t *back_to_back(int (*first)(call_t *), int (*second)(call_t *))
{
    monitor_enter(&monitor);
    arrive(first, 1);
    call_t *call = arrive(second, 2);
    monitor_leave(&monitor);
    thread_settle();
    return call;
}

#if defined(MISCOUNTED_BARRIER)
#include "../../museum/miscounted_barrier.c"

static int laps(call_t *self)
{
    for (int i = 0; i < self->arg; i++)
        meet();
    return 0;
}

static void scene_staged(void)
{
    USE(SIGNAL_AND_CONTINUE);
    call_t *slow = arrive(laps, 2);
    meet();
    meet();
    assert(returned(slow, 0));
    slow = arrive(laps, 1);
    assert(blocked(slow));
    meet();
    assert(returned(slow, 0));
}

static void scene_race(void)
{
    USE(SIGNAL_AND_CONTINUE);
    launch(laps, 3);
    laps(&(call_t){.arg = 3});
}

#elif defined(SHALLOW_BUFFER)
#include "../../museum/shallow_buffer.c"

static int put_one(call_t *self)
{
    put(self->arg);
    return 0;
}

static void scene_staged(void)
{
    USE(SIGNAL_URGENT);
    put(1);
    put(2);
    assert(blocked(arrive(put_one, 3)));
    for (int i = 1; i <= 3; i++)
        assert(take() == i);
}

#define scene_race scene_staged

#elif defined(STOLEN_PERMIT)
#include "../../museum/stolen_permit.c"

static int take_one(call_t *self)
{
    permit_take();
    return 0;
}

static int give_one(call_t *self)
{
    permit_give();
    return 0;
}

static void scene_staged(void)
{
    USE(SIGNAL_AND_CONTINUE);
    call_t *first = arrive(take_one, 0), *second = arrive(take_one, 0);
    back_to_back(give_one, give_one);
    assert(first->done && second->done);
    first = arrive(take_one, 0);
    second = back_to_back(give_one, take_one);
    call_t *third = back_to_back(give_one, take_one);
    assert(first->done + second->done + third->done == 2);
    permit_give();
}

static void scene_race(void)
{
    USE(SIGNAL_AND_CONTINUE);
    launch(take_one, 0);
    launch(take_one, 0);
    permit_give();
    permit_give();
}

#elif defined(GENEROUS_RESET)
#include "../../museum/generous_reset.c"

static int pass(call_t *self)
{
    gate_wait();
    return 0;
}

static int clear(call_t *self)
{
    gate_reset();
    return 0;
}

static void scene_staged(void)
{
    gate_init();
    gate_pulse();
    gate_wait();
    gate_pulse();
    gate_reset();
    gate_pulse();
    gate_wait();
    call_t *waiter = arrive(pass, 0);
    gate_reset();
    assert(blocked(waiter));
    gate_pulse();
    gate_reset();
    assert(returned(waiter, 0));
}

static void scene_race(void)
{
    gate_init();
    arrive(pass, 0);
    launch(clear, 0);
    gate_pulse();
}

#elif defined(NESTED_MONITORS)
#include "../../museum/nested_monitors.c"

static int fetch(call_t *self)
{
    return collect();
}

static void scene_staged(void)
{
    USE(SIGNAL_URGENT);
    office_open();
    call_t *customer = arrive(fetch, 0);
    assert(customers_served() == 0);
    send(7);
    assert(returned(customer, 7) && customers_served() == 2);
}

static void scene_race(void)
{
    USE(SIGNAL_URGENT);
    office_open();
    launch(fetch, 0);
    send(7);
    join_all();
    assert(customers_served() == 2);
}

#elif defined(THRIFTY_SIGNAL)
#include "../../museum/thrifty_signal.c"

static int put_one(call_t *self)
{
    put(self->arg);
    return 0;
}

static int take_one(call_t *self)
{
    return take();
}

static void scene_staged(void)
{
    USE(SIGNAL_AND_CONTINUE);
    arrive(take_one, 0);
    arrive(take_one, 0);
    back_to_back(put_one, put_one);
    join_all();
    put(3);
    put(4);
    call_t *putter = arrive(put_one, 5);
    take();
    assert(returned(putter, 0));
}

static void scene_race(void)
{
    USE(SIGNAL_AND_CONTINUE);
    put(1);
    put(2);
    launch(put_one, 3);
    launch(put_one, 4);
    take();
    take();
}

#elif defined(WRONG_WAITER)
#include "../../museum/wrong_waiter.c"

static int look(call_t *self)
{
    return board_read();
}

static int tear_off(call_t *self)
{
    return board_remove();
}

static void scene_staged(void)
{
    USE(SIGNAL_AND_CONTINUE);
    for (int i = 0; i < 3; i++)
        arrive(look, 0);
    board_post(7);
}

static void scene_race(void)
{
    USE(SIGNAL_AND_CONTINUE);
    launch(look, 0);
    launch(tear_off, 0);
    board_post(7);
    thread_join(calls[--call_count].id, NULL);
    board_post(8);
}

#elif defined(LOST_SIGNAL)
#include "../../museum/lost_signal.c"

static mutex_t shared;
static int stage;

static int hear(call_t *self)
{
    mutex_lock(&shared);
    news_wait(&shared);
    return mutex_unlock(&shared);
}

static void advance(void)
{
    mutex_lock(&shared);
    stage++;
    news_signal_all();
    mutex_unlock(&shared);
}

static void reach(int goal)
{
    mutex_lock(&shared);
    while (stage < goal)
        news_wait(&shared);
    mutex_unlock(&shared);
}

static int answer(call_t *self)
{
    reach(1);
    advance();
    return 0;
}

static void scene_staged(void)
{
    mutex_init(&shared, MUTEX_PLAIN);
    news_init();
    for (int i = 0; i < 2; i++) {
        call_t *listener = arrive(hear, 0);
        assert(blocked(listener));
        advance();
        assert(returned(listener, 0));
    }
}

static void scene_race(void)
{
    mutex_init(&shared, MUTEX_PLAIN);
    news_init();
    launch(answer, 0);
    advance();
    reach(2);
}

#elif defined(UNANNOUNCED_CHANGE)
#include "../../museum/unannounced_change.c"

static int step, looks;

static bool ordered(void)
{
    return step >= 1;
}

static bool finished(void)
{
    assert(++looks < 20);
    return step >= 2;
}

static int idle(call_t *self)
{
    enter();
    await(finished);
    leave();
    return 0;
}

static int serve(call_t *self)
{
    enter();
    await(ordered);
    step = 2;
    leave();
    return 0;
}

static void scene_staged(void)
{
    USE(SIGNAL_AND_CONTINUE);
    arrive(idle, 0);
    arrive(idle, 0);
    thread_sleep(timeout_in(SECOND));
    arrive(serve, 0);
    enter();
    step = 1;
    await(finished);
    leave();
}

#define scene_race scene_staged

#elif defined(UNCLAIMED_CHOPSTICKS)
#include "../../museum/unclaimed_chopsticks.c"

static int dine(call_t *self)
{
    pick_up(self->arg);
    stay(self);
    put_down(self->arg);
    return 0;
}

static int snack(call_t *self)
{
    pick_up(self->arg);
    put_down(self->arg);
    return 0;
}

static void scene_staged(void)
{
    USE(SIGNAL_URGENT);
    table_lay(4);
    call_t *two = arrive(dine, 2), *one = arrive(dine, 1), *zero = arrive(dine, 0);
    assert(zero->inside);
    dismiss(two);
    assert(blocked(one));
    dismiss_all();
}

static void scene_race(void)
{
    USE(SIGNAL_URGENT);
    table_lay(3);
    launch(snack, 0);
    launch(snack, 1);
    snack(&(call_t){.arg = 2});
}

#endif

int main(int argc, char **argv)
{
    static const struct scene scenes[] = {SCENE(staged), SCENE(race), {0}};

    return play_scenes(scenes, argc, argv);
}
