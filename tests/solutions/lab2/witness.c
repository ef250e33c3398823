#include "../witness.h"

#include <monitor.h>

static monitor_t m, second;
static int items;

static int visit(call_t *self)
{
    monitor_enter(&m);
    note(self->arg);
    return monitor_leave(&m);
}

static int await(call_t *self)
{
    monitor_enter(&m);
    cond_wait(&m.cv[0]);
    note(self->arg);
    return monitor_leave(&m);
}

static int await_twice(call_t *self)
{
    monitor_enter(&m);
    cond_wait(&m.cv[0]);
    cond_wait(&m.cv[0]);
    note(self->arg);
    return monitor_leave(&m);
}

static int relay(call_t *self)
{
    monitor_enter(&m);
    cond_wait(&m.cv[self->arg]);
    cond_signal(&m.cv[0]);
    return monitor_leave(&m);
}

static int await_then_visit_second(call_t *self)
{
    monitor_enter(&m);
    cond_wait(&m.cv[0]);
    for (int i = 0; i < 2; i++) {
        monitor_enter(&second);
        monitor_leave(&second);
    }
    return monitor_leave(&m);
}

static int consume(call_t *self)
{
    monitor_enter(&m);
    if (items == 0)
        cond_wait(&m.cv[0]);
    assert(items-- > 0);
    return monitor_leave(&m);
}

static void signal_once(void)
{
    monitor_enter(&m);
    cond_signal(&m.cv[0]);
    monitor_leave(&m);
}

/* Signals with a newcomer, E, at the door. */
static void signal_with_newcomer(int condition)
{
    monitor_enter(&m);
    arrive(visit, 'E');
    cond_signal(&m.cv[condition]);
    note('S');
    monitor_leave(&m);
    thread_settle();
}

static void end(void)
{
    join_all();
    sync_destroy(&m);
}

static void scene_hand_over(void)
{
    monitor_init(&m, 2);
    arrive(await, 'A');
    signal_with_newcomer(0);
    expect_trail("ASE");
    end();
}

static void scene_waits_again(void)
{
    monitor_init(&m, 2);
    arrive(await_twice, 'A');
    signal_with_newcomer(0);
    expect_trail("SE");
    signal_once();
    end();
    expect_trail("A");
}

static void scene_idle_signal(void)
{
    monitor_init(&m, 2);
    signal_with_newcomer(0);
    assert(blocked(arrive(await, 'A')));
    signal_once();
    end();
    expect_trail("SEA");
}

static void scene_chain(void)
{
    monitor_init(&m, 2);
    arrive(await, 'A');
    call_t *middle = arrive(relay, 1);
    monitor_enter(&m);
    call_t *newcomer = arrive(visit, 'E');
    cond_signal(&m.cv[1]);
    thread_settle();
    assert(m.next_count + middle->done == 1 && !newcomer->done);
    monitor_leave(&m);
    end();
    expect_trail("AE");
}

static void scene_cascade(void)
{
    monitor_init(&m, 2);
    arrive(relay, 0);
    arrive(relay, 0);
    signal_once();
    end();
}

static void scene_one_at_a_time(void)
{
    monitor_init(&m, 2);
    arrive(await, 'A');
    arrive(await, 'B');
    signal_once();
    expect_trail("A");
    signal_once();
    expect_trail("B");
    end();
}

static void scene_entry_order(void)
{
    monitor_init(&m, 2);
    monitor_enter(&m);
    arrive(visit, 'A');
    monitor_leave(&m);
    visit(&(call_t){.arg = 'B'});
    end();
    expect_trail("AB");
}

static void scene_two_monitors(void)
{
    monitor_init(&m, 2);
    monitor_init(&second, 0);
    arrive(await_then_visit_second, 0);
    signal_once();
    end();
    sync_destroy(&second);
}

static void scene_race(void)
{
    monitor_init(&m, 2);
    launch(consume, 0);
    monitor_enter(&m);
    items++;
    cond_signal(&m.cv[0]);
    monitor_leave(&m);
    end();
}

int main(int argc, char **argv)
{
    static const struct scene scenes[] = {
        SCENE(hand_over),     SCENE(waits_again), SCENE(idle_signal),  SCENE(chain), SCENE(cascade),
        SCENE(one_at_a_time), SCENE(entry_order), SCENE(two_monitors), SCENE(race),  {0}};

    return play_scenes(scenes, argc, argv);
}
