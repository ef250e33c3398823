#include "../witness.h"

#include <monitor.h>
#include <spin_locks.h>
#ifdef KERNEL
#include <sem_internal.h>
#include <spinlock.h>
#endif

static cas_lock_t cas;
static ticket_lock_t ticket;
static semaphore_t sem, other;
static monitor_t m;
static int inside;

static void be_alone(void)
{
    assert(__atomic_add_fetch(&inside, 1, __ATOMIC_SEQ_CST) == 1);
    __atomic_sub_fetch(&inside, 1, __ATOMIC_SEQ_CST);
}

static int use_cas(call_t *self)
{
    cas_lock(&cas);
    be_alone();
    return cas_unlock(&cas);
}

static int use_ticket(call_t *self)
{
    ticket_lock(&ticket);
    be_alone();
    note(self->arg);
    return ticket_unlock(&ticket);
}

static int try_ticket(call_t *self)
{
    if (!ticket_try_lock(&ticket))
        return 0;
    be_alone();
    return ticket_unlock(&ticket);
}

static int take(call_t *self)
{
    return down_timed(&sem, self->timeout);
}

static int use_sem(call_t *self)
{
    down(&sem);
    be_alone();
    return up(&sem);
}

static int try_entry(call_t *self)
{
    assert(monitor_enter_timed(&m, NO_WAIT) == -E_TIMEOUT);
    return monitor_is_mine(&m);
}

static void scene_cas_race(void)
{
    launch(use_cas, 0);
    launch(use_cas, 0);
    join_all();
}

static void scene_ticket_race(void)
{
    ticket = (ticket_lock_t){-1u, -1u};
    launch(use_ticket, 'A');
    launch(try_ticket, 0);
    launch(use_ticket, 'B');
    join_all();
    assert(ticket.next == ticket.serving);
}

static void scene_ticket_try(void)
{
    launch(try_ticket, 0);
    ticket_lock(&ticket);
    join_all();
    ticket_unlock(&ticket);
}

static void scene_ticket_order(void)
{
    ticket = (ticket_lock_t){-1u, -1u};
    ticket_lock(&ticket);
    launch(use_ticket, 'A');
    thread_yield();
    ticket_unlock(&ticket);
    use_ticket(&(call_t){.arg = 'B'});
    join_all();
    expect_trail("AB");
}

/* For a user program: in the kernel this misuse ends the run. */
static void scene_unlock_twice(void)
{
    assert(cas_unlock(&cas) == -E_NOT_OWNER && cas_try_lock(&cas));
    assert(ticket_unlock(&ticket) == -E_NOT_OWNER && ticket_try_lock(&ticket));
}

static void scene_hand_over(void)
{
    sem_init(&sem, 0);
    call_t *a = arrive(take, 0), *b = arrive(take, 0);
    up(&sem);
    assert(!try_down(&sem));
    assert(returned(a, 0) && blocked(b));
    up(&sem);
    join_all();
    sync_destroy(&sem);
}

static void scene_give_up(void)
{
    sem_init(&sem, 1);
    assert(down_timed(&sem, timeout_at(1)) == 0);
    assert(down_timed(&sem, SOON) == -E_TIMEOUT);
    call_t *a = arrive_timed(take, 0, INTERRUPTIBLE);
    interrupt(a);
    assert(returned(a, -E_INTR));
    sync_destroy(&sem);
}

static void scene_give_up_then_up(void)
{
    sem_init(&sem, 0);
    call_t *a = arrive_timed(take, 0, INTERRUPTIBLE);
    thread_interrupt(a->id);
    up(&sem);
    assert(down_timed(&sem, SOON) == 0);
    join_all();
    sync_destroy(&sem);
}

static void scene_ranks(void)
{
    sem_init(&sem, 0);
    call_t *a = arrive(take, 0), *b = arrive_timed(take, 0, (timeout_t){TIME_NEVER, .rank = -1});
    up(&sem);
    assert(returned(b, 0) && blocked(a));
    up(&sem);
    join_all();
    sync_destroy(&sem);
}

static void scene_overflow(void)
{
    sem_init(&sem, SEM_VALUE_MAX - 1);
    sync_forgive(&sem);
    assert(up(&sem) == 0);
    assert(up(&sem) == -E_OVERFLOW && sem_value(&sem) == SEM_VALUE_MAX);
    sync_destroy(&sem);
}

static void scene_failed_entry(void)
{
    monitor_init(&m, 0);
    monitor_enter(&m);
    assert(returned(arrive(try_entry, 0), 0));
    monitor_leave(&m);
    sync_destroy(&m);
}

static void scene_sem_race(void)
{
    sem_init(&sem, 1);
    launch(use_sem, 0);
    launch(use_sem, 0);
    join_all();
    assert(sem_value(&sem) == 1);
    sync_destroy(&sem);
}

static void scene_time_out_race(void)
{
    sem_init(&sem, 0);
    call_t *a = launch_timed(take, 0, SOON);
    up(&sem);
    join_all();
    assert(sem_value(&sem) == (a->result != 0));
    sync_destroy(&sem);
}

static int go_first(call_t *self)
{
#ifdef KERNEL
    spin_lock(&sem.lock);
    up(&other);
    down_locked(&sem, FOREVER);
#endif
    return 0;
}

static void scene_keeps_place(void)
{
    sem_init(&sem, 1);
    sem_init(&other, 0);
    launch(go_first, 0);
    down(&other);
    assert(!try_down(&sem));
    join_all();
    sync_destroy(&sem);
    sync_destroy(&other);
}

int main(int argc, char **argv)
{
    static const struct scene scenes[] = {
        SCENE(cas_race),      SCENE(ticket_race),     SCENE(ticket_try),
        SCENE(ticket_order),  SCENE(unlock_twice),    SCENE(hand_over),
        SCENE(give_up),       SCENE(give_up_then_up), SCENE(ranks),
        SCENE(overflow),      SCENE(failed_entry),    SCENE(sem_race),
        SCENE(time_out_race), SCENE(keeps_place),     {0}};

    return play_scenes(scenes, argc, argv);
}
