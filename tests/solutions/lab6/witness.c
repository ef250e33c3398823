#include "../witness.h"

#include <monitor.h>
#include <mutex.h>

enum { LINKS = 12 };

static monitor_t m;
static mutex_t locks[LINKS];
static semaphore_t sem;
static bool sound, ready;

static bool is_sound(void *unused)
{
    return sound;
}

static int visit(call_t *self)
{
    int result = monitor_enter_timed(&m, self->timeout);
    if (result != 0)
        return result;
    note(self->arg);
    return monitor_leave(&m);
}

static int await(call_t *self)
{
    monitor_enter(&m);
    int result = ready ? 0 : cond_wait_timed(&m.cv[0], self->timeout);
    assert(monitor_is_mine(&m) == (result != -E_KILLED));
    if (result != -E_KILLED) {
        note(self->arg);
        monitor_leave(&m);
    }
    return result;
}

static void begin(void)
{
    trail_length = 0;
    ready = false;
    monitor_init(&m, 1);
}

static void end(void)
{
    join_all();
    assert(m.cv[0].count == m.cv[0].deserters);
    sync_destroy(&m);
}

static void race(timeout_t timeout)
{
    begin();
    launch_timed(await, 'A', timeout);
    monitor_enter(&m);
    ready = true;
    cond_signal(&m.cv[0]);
    monitor_leave(&m);
    end();
}

static void scene_time_out_race(void)
{
    race(SOON);
}

static int take_turns(call_t *self)
{
    for (int i = 0; i < 20000; i++) {
        monitor_enter(&m);
        if (ready != self->arg)
            cond_wait(&m.cv[0]);
        ready = !ready;
        cond_signal(&m.cv[0]);
        assert(monitor_leave(&m) == 0);
        for (volatile int pause = i * (3 + self->arg) % 61; pause > 0; pause--)
            continue;
    }
    return 0;
}

static void scene_ping_pong(void)
{
    begin();
    launch(take_turns, true);
    launch(take_turns, false);
    end();
}

static void scene_invariant(void)
{
    begin();
    sound = true;
    monitor_set_invariant(&m, is_sound, NULL);
    call_t *quitter = arrive_timed(await, 'A', INTERRUPTIBLE);
    monitor_enter(&m);
    interrupt(quitter);
    sound = false;
    cond_signal(&m.cv[0]);
    sound = true;
    monitor_leave(&m);
    end();
}

static void scene_entry(void)
{
    begin();
    assert(monitor_enter_timed(&m, timeout_at(1)) == 0);
    call_t *quitter = arrive_timed(visit, 'A', INTERRUPTIBLE);
    interrupt(quitter);
    assert(returned(quitter, -E_INTR));
    monitor_leave(&m);
    end();
}

static void scene_comes_back(void)
{
    begin();
    call_t *quitter = arrive_timed(await, 'A', INTERRUPTIBLE);
    monitor_enter(&m);
    arrive(visit, 'E');
    interrupt(quitter);
    interrupt(quitter);
    monitor_leave(&m);
    end();
    expect_trail("EA");
}

static void scene_killed_on_the_way(void)
{
    begin();
    call_t *quitter = arrive_timed(await, 'A', INTERRUPTIBLE);
    monitor_enter(&m);
    interrupt(quitter);
    thread_kill(quitter->id);
    assert(returned(quitter, -E_KILLED));
    monitor_leave(&m);
    end();
}

static void scene_two_give_up(void)
{
    begin();
    call_t *a = arrive_timed(await, 'A', INTERRUPTIBLE),
           *b = arrive_timed(await, 'B', INTERRUPTIBLE);
    monitor_enter(&m);
    interrupt(a);
    thread_kill(b->id);
    thread_settle();
    monitor_leave(&m);
    end();
}

/* These take their lock's number, and run at the default priority unless `urge` changes it. */
static int hold(call_t *self)
{
    if (mutex_lock_timed(&locks[self->arg], self->timeout) != 0)
        return 1;
    stay(self);
    return mutex_unlock(&locks[self->arg]);
}

static int hold_and_want_previous(call_t *self)
{
    mutex_lock(&locks[self->arg]);
    mutex_lock(&locks[self->arg - 1]);
    mutex_unlock(&locks[self->arg - 1]);
    return mutex_unlock(&locks[self->arg]);
}

static int hold_and_down(call_t *self)
{
    mutex_lock(&locks[self->arg]);
    down(&sem);
    return mutex_unlock(&locks[self->arg]);
}

static call_t *urge(call_t *call, int priority)
{
    thread_set_priority(call->id, priority);
    return call;
}

static int my_priority(void)
{
    return thread_priority(thread_self());
}

static void make_locks(void)
{
    for (int i = 0; i < LINKS; i++)
        mutex_init(&locks[i], MUTEX_PLAIN);
    mutex_lock(&locks[0]);
}

static void destroy_locks(void)
{
    mutex_unlock(&locks[0]);
    dismiss_all();
    for (int i = 0; i < LINKS; i++)
        sync_destroy(&locks[i]);
}

static void scene_chain(void)
{
    make_locks();
    for (int i = 1; i < LINKS; i++)
        arrive(hold_and_want_previous, i);
    call_t *high = urge(arrive_timed(hold, LINKS - 1, INTERRUPTIBLE), 25);
    assert(my_priority() == 25);
    interrupt(high);
    assert(my_priority() == PRIORITY_DEFAULT);
    destroy_locks();
}

static void scene_moves_up(void)
{
    make_locks();
    urge(arrive(hold, 0), 20);
    arrive(hold_and_want_previous, 1);
    urge(arrive(hold, 1), 25);
    assert(my_priority() == 25);
    destroy_locks();
}

static void scene_semaphore_order(void)
{
    make_locks();
    sem_init(&sem, 0);
    call_t *first = arrive(hold_and_down, 1);
    arrive(hold_and_down, 2);
    urge(arrive(hold, 2), 25);
    up(&sem);
    assert(returned(first, 0));
    up(&sem);
    destroy_locks();
    sync_destroy(&sem);
}

static void scene_two_mutexes(void)
{
    make_locks();
    mutex_lock(&locks[1]);
    urge(arrive(hold, 0), 20);
    urge(arrive(hold, 1), 25);
    assert(my_priority() == 25);
    mutex_unlock(&locks[1]);
    assert(my_priority() == 20);
    destroy_locks();
}

static void scene_low_waiter(void)
{
    make_locks();
    urge(arrive(hold, 0), 5);
    assert(my_priority() == PRIORITY_DEFAULT);
    destroy_locks();
}

static void scene_circle(void)
{
    make_locks();
    arrive(hold_and_want_previous, 1);
    arrive(hold_and_want_previous, 2);
    launch(hold, 2);
    assert(mutex_lock_timed(&locks[1], SOON) == -E_TIMEOUT);
    destroy_locks();
}

int main(int argc, char **argv)
{
    static const struct scene scenes[] = {SCENE(time_out_race), SCENE(ping_pong),
                                          SCENE(invariant),     SCENE(entry),
                                          SCENE(comes_back),    SCENE(killed_on_the_way),
                                          SCENE(two_give_up),   SCENE(chain),
                                          SCENE(moves_up),      SCENE(semaphore_order),
                                          SCENE(two_mutexes),   SCENE(low_waiter),
                                          SCENE(circle),        {0}};

    return play_scenes(scenes, argc, argv);
}
