/* Built with: ../../../user/examples/reading_room/mesa.c */
#include "../witness.h"

#include "../../../user/examples/reading_room/room.h"

static monitor_t m;
static struct room room;

static int visit(call_t *self)
{
    monitor_enter(&m);
    note(self->arg);
    return monitor_leave(&m);
}

static int await(call_t *self)
{
    monitor_enter(&m);
    int result = cond_wait_timed(&m.cv[0], self->timeout);
    if (result == -E_KILLED)
        return result;
    assert(monitor_leave(&m) == 0);
    return result;
}

/* Waits, and passes the signal on. A capital letter first stays inside until it is dismissed. */
static int relay(call_t *self)
{
    monitor_enter(&m);
    cond_wait(&m.cv[0]);
    if (self->arg < 'a')
        stay(self);
    int result = cond_signal(&m.cv[0]);
    if (result != 0)
        return result;
    note(self->arg);
    return monitor_leave(&m);
}

static int signaller(call_t *self)
{
    monitor_enter(&m);
    int result = cond_signal(&m.cv[0]);
    if (result != 0)
        return result;
    note(self->arg);
    return monitor_leave(&m);
}

static int await_then_invite(call_t *self)
{
    monitor_enter(&m);
    cond_wait(&m.cv[0]);
    launch(visit, 'E');
    return monitor_leave(&m);
}

static void signal_once(void)
{
    signaller(&(call_t){.arg = 'S'});
}

static void begin(enum discipline discipline)
{
    trail_length = 0;
    monitor_init_as(&m, 1, discipline);
}

static void end(void)
{
    thread_settle();
    dismiss_all();
    sync_destroy(&m);
}

static void scene_stack(void)
{
    begin(SIGNAL_URGENT_STACK);
    arrive(relay, 'a');
    arrive(relay, 'b');
    arrive(relay, 'c');
    signal_once();
    end();
    expect_trail("cbaS");
}

static void scene_stack_after_kill(void)
{
    begin(SIGNAL_URGENT_STACK);
    arrive(relay, 'a');
    call_t *b = arrive(relay, 'B');
    arrive(relay, 'c');
    thread_kill(arrive(signaller, 'S')->id);
    thread_settle();
    dismiss(b);
    end();
    expect_trail("cBa");
}

static void scene_stack_race(void)
{
    begin(SIGNAL_URGENT_STACK);
    arrive(await, 0);
    signal_once();
    end();
}

static void scene_wait_race(void)
{
    begin(SIGNAL_AND_WAIT);
    arrive(await_then_invite, 0);
    signal_once();
    end();
    expect_trail("SE");
}

static void scene_idle_signal(void)
{
    begin(SIGNAL_AND_WAIT);
    monitor_enter(&m);
    call_t *newcomer = arrive(visit, 'E');
    cond_signal(&m.cv[0]);
    assert(blocked(newcomer));
    monitor_leave(&m);
    end();
}

static void scene_killed_signaller(void)
{
    begin(SIGNAL_AND_WAIT);
    arrive(relay, 'A');
    call_t *victim = arrive(signaller, 'S');
    thread_kill(victim->id);
    assert(returned(victim, -E_KILLED));
    end();
}

static void scene_gave_up(void)
{
    for (int discipline = 0; discipline < DISCIPLINE_COUNT; discipline++) {
        begin(discipline);
        call_t *quitter = arrive_timed(await, 0, INTERRUPTIBLE);
        monitor_enter(&m);
        interrupt(quitter);
        cond_signal(&m.cv[0]);
        assert(monitor_is_mine(&m) == (discipline != SIGNAL_AND_RETURN));
        assert(monitor_leave(&m) == 0 && returned(quitter, -E_INTR));
        end();
    }
}

static void scene_passed_on(void)
{
    begin(SIGNAL_AND_CONTINUE);
    call_t *victim = arrive(await, 0), *heir = arrive(relay, 'A');
    monitor_enter(&m);
    cond_signal(&m.cv[0]);
    thread_kill(victim->id);
    monitor_leave(&m);
    thread_settle();
    assert(heir->inside && monitor_enter_timed(&m, NO_WAIT) == -E_TIMEOUT);
    end();
}

static void scene_passed_on_twice(void)
{
    begin(SIGNAL_AND_CONTINUE);
    call_t *first = arrive(await, 0), *second = arrive(await, 0), *third = arrive(await, 0);
    monitor_enter(&m);
    cond_signal(&m.cv[0]);
    thread_kill(first->id);
    assert(blocked(second));
    thread_kill(second->id);
    thread_settle();
    monitor_leave(&m);
    assert(returned(third, 0));
    end();
}

static void scene_broadcast(void)
{
    begin(SIGNAL_AND_CONTINUE);
    for (int i = 0; i < 4; i++)
        arrive(await, 0);
    monitor_enter(&m);
    cond_broadcast(&m.cv[0]);
    monitor_leave(&m);
    end();
}

static int kill_other(call_t *self)
{
    monitor_enter(&m);
    thread_kill(self->arg);
    thread_sleep(SOON);
    return monitor_leave(&m);
}

static void scene_broadcast_then_kill(void)
{
    begin(SIGNAL_AND_CONTINUE);
    call_t *victim = arrive(await, 0);
    monitor_enter(&m);
    call_t *later = arrive(await, 0), *killer = arrive(kill_other, victim->id);
    cond_broadcast(&m.cv[0]);
    monitor_leave(&m);
    thread_sleep(timeout_in(SECOND));
    assert(killer->done && blocked(later));
    signal_once();
    end();
}

static int reader(call_t *self)
{
    mesa_start_read(&room);
    stay(self);
    mesa_end_read(&room);
    return 0;
}

static int writer(call_t *self)
{
    mesa_start_write(&room);
    stay(self);
    mesa_end_write(&room);
    return 0;
}

static void open_room(void)
{
    room = (struct room){0};
    monitor_init_as(&room.monitor, ROOM_CONDITIONS, SIGNAL_AND_CONTINUE);
}

static void close_room(void)
{
    dismiss_all();
    sync_destroy(&room.monitor);
}

/* Has a newcomer enter the monitor straight after `leaver`, ahead of anyone whom that signals. */
static call_t *barge(call_t *leaver, int (*newcomer)(call_t *))
{
    monitor_enter(&room.monitor);
    dismiss(leaver);
    call_t *call = arrive(newcomer, 0);
    monitor_leave(&room.monitor);
    thread_settle();
    return call;
}

static void scene_readers_turn(void)
{
    open_room();
    call_t *first = arrive(writer, 0), *next = arrive(writer, 0), *a = arrive(reader, 0),
           *b = arrive(reader, 0);
    dismiss(first);
    assert(a->inside && b->inside && !next->inside);
    close_room();
}

static void scene_signalled_writer(void)
{
    open_room();
    call_t *first = arrive(reader, 0), *waiting = arrive(writer, 0);
    assert(blocked(barge(first, reader)) && waiting->inside);
    close_room();
}

static void scene_barging_writer(void)
{
    open_room();
    call_t *first = arrive(writer, 0), *waiting = arrive(reader, 0),
           *newcomer = barge(first, writer);
    assert(waiting->inside != newcomer->inside);
    close_room();
}

static void scene_two_writers(void)
{
    open_room();
    call_t *first = arrive(writer, 0), *waiting = arrive(writer, 0),
           *newcomer = barge(first, writer);
    assert(waiting->inside != newcomer->inside);
    close_room();
}

static void scene_second_writer(void)
{
    open_room();
    call_t *first = arrive(reader, 0), *a = arrive(writer, 0), *b = arrive(writer, 0);
    dismiss(first);
    assert(blocked(barge(a->inside ? a : b, reader)));
    close_room();
}

int main(int argc, char **argv)
{
    static const struct scene scenes[] = {SCENE(stack),
                                          SCENE(stack_after_kill),
                                          SCENE(stack_race),
                                          SCENE(wait_race),
                                          SCENE(idle_signal),
                                          SCENE(killed_signaller),
                                          SCENE(gave_up),
                                          SCENE(passed_on),
                                          SCENE(passed_on_twice),
                                          SCENE(broadcast),
                                          SCENE(broadcast_then_kill),
                                          SCENE(readers_turn),
                                          SCENE(signalled_writer),
                                          SCENE(barging_writer),
                                          SCENE(two_writers),
                                          SCENE(second_writer),
                                          {0}};

    return play_scenes(scenes, argc, argv);
}
