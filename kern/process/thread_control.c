/* What threads can do to themselves and to each other: sleep, park, interrupt, kill, and set names
 * and priorities. */
#include <inherit.h>
#include <object.h>
#include <observe.h>
#include <process.h>
#include <sched.h>
#include <stdio.h>
#include <wait.h>

static wait_queue_t sleepers = WAIT_QUEUE_INITIALIZER(sleepers, "the end of a sleep");
static wait_queue_t settlers = WAIT_QUEUE_INITIALIZER(settlers, "the others to settle");

/* Applies `action` to one of the caller's fellow threads, under sched_lock. */
static int with_thread(int id, int (*action)(struct thread *thread, intptr_t value), intptr_t value)
{
    explore_point();
    explore_uses(THREAD_ID_PLACE(id), USE_READ);
    core_lock(&sched_lock);
    struct thread *thread = thread_find_own(id);
    int result = thread ? action(thread, value) : -E_BAD_PROC;
    core_unlock(&sched_lock);
    return result;
}

int thread_self(void)
{
    return current->pid;
}

int thread_sleep(timeout_t timeout)
{
    timeout.rank = 0;
    if (explore_sleep(timeout))
        return 0;
    explore_point();
    core_lock(&sched_lock);
    int outcome = wait_block_locked(&sleepers, timeout);
    core_unlock(&sched_lock);
    return outcome == -E_TIMEOUT ? 0 : outcome;
}

int thread_settle(void)
{
    explore_point();
    explore_uses(&settlers, USE_CHANGE);
    core_lock(&sched_lock);
    int outcome = wait_block_locked(&settlers, FOREVER);
    core_unlock(&sched_lock);
    return outcome;
}

struct thread *thread_settler(void)
{
    return wait_queue_empty(&settlers) ? NULL : wait_queue_first(&settlers)->thread;
}

int thread_set_name(int id, const char *name)
{
    core_lock(&sched_lock);
    struct thread *thread = thread_find_own(id);
    if (thread) {
        name_copy(thread->name, name, sizeof thread->name);
        observe_name(thread);
    }
    core_unlock(&sched_lock);
    return thread ? 0 : -E_BAD_PROC;
}

static int set_priority(struct thread *thread, intptr_t priority)
{
    explore_disturbs(DISTURBS_BY_PRIORITY, NULL);
    thread->base_priority = priority;
    inherit_refresh(thread);
    return 0;
}

int thread_set_priority(int id, int priority)
{
    if (priority < PRIORITY_MIN || priority > PRIORITY_MAX)
        return -E_INVAL;
    return with_thread(id, set_priority, priority);
}

int thread_set_schedule(struct thread *thread, intptr_t schedule)
{
    thread->unsliced = schedule & SCHEDULE_UNSLICED;
    return set_priority(thread, schedule & SCHEDULE_PRIORITY);
}

int sys_set_schedule(int id, int schedule)
{
    return schedule_is_valid(schedule) ? with_thread(id, thread_set_schedule, schedule) : -E_INVAL;
}

static int get_schedule(struct thread *thread, intptr_t unused)
{
    (void)unused;
    return thread->base_priority | (thread->unsliced ? SCHEDULE_UNSLICED : 0);
}

int sys_get_schedule(int id)
{
    return with_thread(id, get_schedule, 0);
}

static int get_priority(struct thread *thread, intptr_t unused)
{
    (void)unused;
    explore_uses(&thread->priority, USE_READ);
    return thread->priority;
}

int thread_priority(int id)
{
    return with_thread(id, get_priority, 0);
}

static int interrupt(struct thread *thread, intptr_t unused)
{
    (void)unused;
    explore_uses(&thread->interrupted, USE_IN_TURN);
    if (thread->waiter && (thread->waiter->timeout.flags & WAIT_INTERRUPTIBLE))
        wait_claim(thread->waiter, -E_INTR);
    else
        thread->interrupted = true;
    return 0;
}

int thread_interrupt(int id)
{
    return with_thread(id, interrupt, 0);
}

static int test_interrupt(struct thread *thread, intptr_t clear)
{
    explore_uses(&thread->interrupted, USE_IN_TURN);
    return clear ? thread_take_interrupt(thread) : thread->interrupted;
}

int thread_is_interrupted(int id)
{
    return with_thread(id, test_interrupt, false);
}

int thread_clear_interrupt(void)
{
    return with_thread(current->pid, test_interrupt, true);
}

int sys_peek_interrupt(void)
{
    explore_uses(&current->interrupted, USE_READ);
    return current->interrupted;
}

void thread_alert(struct thread *thread, int flag)
{
    thread->alerts |= flag;
    if (thread->waiter && (thread->waiter->timeout.flags & flag))
        wait_claim(thread->waiter, -E_SIGNAL);
}

void thread_mark_killed(struct thread *thread)
{
    explore_disturbs(DISTURBS_BY_KILL, thread);
    thread->killed = true;
    if (thread->waiter && !(thread->waiter->timeout.flags & WAIT_UNKILLABLE))
        wait_claim(thread->waiter, -E_KILLED);
}

static int kill(struct thread *thread, intptr_t unused)
{
    (void)unused;
    thread_mark_killed(thread);
    return 0;
}

int thread_kill(int id)
{
    return with_thread(id, kill, 0);
}

int thread_park(timeout_t timeout)
{
    struct thread *self = current;
    int outcome = 0;

    explore_point();
    core_lock(&sched_lock);
    explore_uses(&self->parking, USE_IN_TURN);
    if (self->has_permit)
        self->has_permit = false;
    else
        outcome = wait_block_locked(&self->parking, timeout);
    core_unlock(&sched_lock);
    return outcome;
}

static int unpark(struct thread *thread, intptr_t unused)
{
    (void)unused;
    explore_uses(&thread->parking, USE_IN_TURN);
    if (wait_queue_empty(&thread->parking))
        thread->has_permit = true;
    else
        wait_claim(thread->waiter, 0); /* the permit goes straight to it */
    return 0;
}

int thread_unpark(int id)
{
    return with_thread(id, unpark, 0);
}
