#include "../witness.h"

#include <barrier.h>
#include <bounded_queue.h>
#include <event.h>
#include <rwlock.h>

static barrier_t barrier;
static event_t event;
static rwlock_t lock;
static bounded_queue_t queue;

static int meet(call_t *self)
{
    return barrier_wait(&barrier, self->timeout);
}

static int pass(call_t *self)
{
    return event_wait(&event, self->timeout);
}

static int hold(call_t *self, int result)
{
    if (result != 0)
        return result;
    stay(self);
    return rwlock_unlock(&lock);
}

static int reader(call_t *self)
{
    return hold(self, rwlock_read_lock(&lock, self->timeout));
}

static int writer(call_t *self)
{
    return hold(self, rwlock_write_lock(&lock, self->timeout));
}

static int put(call_t *self)
{
    return bounded_queue_put(&queue, self->arg, self->timeout);
}

static int take(call_t *self)
{
    intptr_t item;
    int result = bounded_queue_take(&queue, &item, self->timeout);
    return result == 0 ? item : result;
}

static int poll(void)
{
    return take(&(call_t){.timeout = NO_WAIT});
}

static void end(void *object)
{
    dismiss_all();
    sync_destroy(object);
}

/* Ends the call's wait, and does not let it run yet. */
static void cut_short(call_t *call)
{
    thread_interrupt(call->id);
}

static void scene_late_withdrawal(void)
{
    barrier_init(&barrier, 2, BARRIER_CYCLIC);
    call_t *slow = arrive_timed(meet, 0, INTERRUPTIBLE);
    cut_short(slow);
    assert(barrier_wait(&barrier, FOREVER) == BARRIER_LAST);
    assert(barrier_wait(&barrier, SOON) == -E_TIMEOUT);
    assert(returned(slow, 0));
    end(&barrier);
}

static void scene_one_shot(void)
{
    for (int kind = 0; kind < BARRIER_KIND_COUNT; kind++) {
        barrier_init(&barrier, 3, kind);
        arrive(meet, 0);
        assert(barrier_wait(&barrier, NO_WAIT) == -E_TIMEOUT);
        arrive(meet, 0);
        assert(barrier_wait(&barrier, NO_WAIT) == BARRIER_LAST);
        assert(barrier_wait(&barrier, SOON) == (kind == BARRIER_CYCLIC ? -E_TIMEOUT : 0));
        end(&barrier);
    }
}

static void scene_pulse_after_give_up(void)
{
    event_init(&event, EVENT_AUTOMATIC_WITH_ONE);
    call_t *quitter = arrive_timed(pass, 0, INTERRUPTIBLE);
    cut_short(quitter);
    event_pulse_one(&event);
    assert(returned(quitter, -E_INTR) && event_wait(&event, NO_WAIT) == 0);
    quitter = arrive_timed(pass, 0, INTERRUPTIBLE);
    arrive(pass, 0);
    arrive(pass, 0);
    cut_short(quitter);
    event_pulse_all(&event);
    join_all();
    assert(event_wait(&event, NO_WAIT) == -E_TIMEOUT);
    end(&event);
}

static void scene_unused_pulses(void)
{
    event_init(&event, EVENT_RESETTABLE_WITH_ONE);
    for (int i = 0; i < 41; i++)
        event_pulse_one(&event);
    for (int i = 0; i < 40; i++)
        assert(event_wait(&event, NO_WAIT) == 0);
    event_reset(&event);
    assert(event_wait(&event, NO_WAIT) == -E_TIMEOUT);
    end(&event);
}

static void scene_pulse_race(void)
{
    event_init(&event, EVENT_AUTOMATIC_WITH_ONE);
    call_t *waiter = launch_timed(pass, 0, SOON);
    event_pulse_one(&event);
    join_all();
    assert((waiter->result == 0) != (event_wait(&event, NO_WAIT) == 0));
    end(&event);
}

static void scene_writers_give_up(void)
{
    rwlock_init(&lock, RWLOCK_WRITERS_FIRST);
    arrive(reader, 0);
    call_t *first = arrive_timed(writer, 0, INTERRUPTIBLE),
           *second = arrive_timed(writer, 0, INTERRUPTIBLE), *late = arrive(reader, 0);
    interrupt(first);
    assert(blocked(late));
    interrupt(second);
    assert(late->inside);
    end(&lock);
}

static void scene_give_up_at_unlock(void)
{
    rwlock_init(&lock, RWLOCK_ALTERNATING);
    rwlock_read_lock(&lock, FOREVER);
    call_t *quitter = arrive_timed(writer, 0, INTERRUPTIBLE), *late = arrive(reader, 0);
    cut_short(quitter);
    rwlock_unlock(&lock);
    assert(returned(quitter, -E_INTR) && late->inside);
    end(&lock);
}

static void scene_after_a_writer(void)
{
    for (int policy = 0; policy < RWLOCK_POLICY_COUNT; policy++) {
        rwlock_init(&lock, policy);
        call_t *first = arrive(writer, 0), *next = arrive(writer, 0), *a = arrive(reader, 0),
               *b = arrive(reader, 0);
        dismiss(first);
        assert(policy == RWLOCK_WRITERS_FIRST ? next->inside && !a->inside
                                              : a->inside && b->inside);
        end(&lock);
    }
}

static void scene_writer_order(void)
{
    rwlock_init(&lock, RWLOCK_ALTERNATING);
    call_t *a = arrive(reader, 0), *b = arrive(reader, 0), *first = arrive(writer, 0);
    arrive(writer, 0);
    dismiss(a);
    dismiss(b);
    assert(first->inside);
    end(&lock);
}

static void scene_unlock_race(void)
{
    rwlock_init(&lock, RWLOCK_ALTERNATING);
    rwlock_write_lock(&lock, FOREVER);
    thread_unpark(arrive(writer, 0)->id);
    thread_unpark(launch_timed(reader, 0, SOON)->id);
    rwlock_unlock(&lock);
    join_all();
    sync_destroy(&lock);
}

static void scene_closing(void)
{
    bounded_queue_init(&queue, 1);
    bounded_queue_offer(&queue, 1);
    call_t *a = arrive(put, 2), *b = arrive(put, 3);
    bounded_queue_close(&queue);
    assert(returned(a, -E_CLOSED) && returned(b, -E_CLOSED));
    assert(poll() == 1);
    assert(poll() == -E_CLOSED);
    end(&queue);
}

static void scene_ring(void)
{
    bounded_queue_init(&queue, 3);
    for (int i = 1; i <= 5; i++)
        arrive(put, i);
    assert(poll() == 1);
    bounded_queue_poll(&queue, NULL);
    for (int i = 3; i <= 5; i++)
        assert(poll() == i);
    end(&queue);
}

int main(int argc, char **argv)
{
    static const struct scene scenes[] = {SCENE(late_withdrawal),
                                          SCENE(one_shot),
                                          SCENE(pulse_after_give_up),
                                          SCENE(unused_pulses),
                                          SCENE(pulse_race),
                                          SCENE(writers_give_up),
                                          SCENE(give_up_at_unlock),
                                          SCENE(after_a_writer),
                                          SCENE(writer_order),
                                          SCENE(unlock_race),
                                          SCENE(closing),
                                          SCENE(ring),
                                          {0}};

    return play_scenes(scenes, argc, argv);
}
