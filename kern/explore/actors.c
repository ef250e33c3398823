/* The life of an actor: created, blocked, woken, ended. */
#include <explore.h>
#include <object.h>
#include <process.h>
#include <report.h>
#include <sched.h>
#include <string.h>
#include <wait.h>

static struct actor *actor_add(struct thread *thread)
{
    if (run.actor_count == ACTORS_MAX)
        run_stop_at_limit("255 threads in a run");
    struct actor *actor = &run.actors[run.actor_count];

    *actor = (struct actor){
        .thread = thread, .was = thread, .index = run.actor_count++, .woken_by = run.steps - 1};
    order_add_actor(actor);
    return actor;
}

const char *actor_name(const struct actor *actor)
{
    return actor->thread ? actor->thread->name : actor->index == CLOCK ? "clock" : actor->name;
}

void actors_begin_run(void)
{
    actor_add(NULL); /* the clock */
    run.woken_count = 0;
}

/* Whatever `actor` does next comes after the present step. */
static void follows_this_step(struct actor *actor)
{
    if (!run.last || actor == run.last)
        return;
    actor->woken_by = run.steps - 1;
    run.woken[run.woken_count++ % ACTORS_MAX] = actor;
    run.step_is_visible = true;
    if (run.last->index != CLOCK) {
        order_hand_over(acting(), actor);
        spin_forget(acting());
    }
}

void explore_created(struct thread *thread)
{
    if (!run.active)
        return;
    for (int i = 0; i < run.actor_count; i++)
        if (run.actors[i].was == thread) /* it has the stack of one that has ended */
            races_forget(ROUND_DOWN((uintptr_t)thread, KERNEL_STACK_SLOT), KERNEL_STACK_SLOT);
    thread->actor = actor_add(thread);
    spin_forget(thread->actor);
    follows_this_step(thread->actor);
}

/* The waiter leaves its queue. A time-out, an interruption or a kill does that without the lock. */
static void leaves_queue(struct waiter *waiter)
{
    struct thread *thread = waiter->thread;

    if (waiter->lock)
        footprint_add(waiter->lock, true);
    else if (waiter->queue == &thread->parking || waiter->queue->subject ||
             waiter->queue == &thread->process->child_ended) /* the others are only for sleeping */
        footprint_add(waiter->queue, true);
    if (waiter->timeout.deadline != TIME_NEVER)
        footprint_add(&run.now, false);
    if (waiter->timeout.flags & WAIT_INTERRUPTIBLE)
        footprint_add(&thread->interrupted, true);
}

void explore_claimed(struct waiter *waiter)
{
    if (waiter->thread->actor) {
        /* It takes a second CPU to make this go wrong, so no schedule of ours would show it. */
        if (waiter->outcome == 0 && waiter->lock && !waiter->lock->locked &&
            waiter->thread->actor != run.last)
            sync_rule_broken(waiter->queue->object, "woke a waiter without the queue's spinlock");
        leaves_queue(waiter);
        follows_this_step(waiter->thread->actor);
    }
}

void explore_moved(struct waiter *waiter)
{
    if (waiter->thread->actor)
        leaves_queue(waiter);
}

/* A join that cannot give up does the same whether it starts before or after the end. So that the
 * two orders look alike as well, it ends the step even when there is no need to wait. */
void explore_join(struct thread *thread, timeout_t timeout)
{
    struct actor *actor = acting();

    if (!actor)
        return;
    if (timeout.deadline != TIME_NEVER || timeout.flags != 0 || current->killed) {
        explore_meets(&thread->ending);
    } else if (thread->state == THREAD_ENDED) {
        if (search.narrates)
            narrate_event(EVENT_EXIT, NULL, thread);
        order_hand_over(thread->actor, actor);
        actor->joins = thread->actor;
        actor->woken_by = thread->actor->last_step;
        sched_make_runnable(current);
        sched_switch();
    }
}

void explore_observed(enum event event, sync_object_t *object, struct thread *thread)
{
    struct actor *actor = acting();

    if (!actor)
        return;
    if (event == EVENT_BLOCK) {
        run.spurious_possible |= (current->waiter->timeout.flags & WAIT_SPURIOUS) != 0;
        actor->slept = current->waiter->timeout.deadline != TIME_NEVER;
        spin_forget(actor);
    } else if (event == EVENT_ACQUIRE) {
        spin_note_lock(actor, object);
    }
    if (search.narrates && event != EVENT_EXIT)
        narrate_event(event, object, thread);
}

/* The rewind makes it needless to take the last process apart. */
static NORETURN void finish_run(struct process *process)
{
    int status = process == run.job->first ? process->status : run.job->status;

    if (status != 0) {
        report_begin(FAILURE_EXIT);
        report_exit(run.job, status);
        report_end_and_halt();
    }
    core_lock(&sched_lock);
    run.option_count = 0;
    choice_end_step();
    run_stop(STOP_FINISHED);
}

void explore_ending(void)
{
    struct thread *self = current;
    struct actor *actor = acting();

    if (!actor)
        return;
    if (search.narrates && actor == run.last)
        narrate_words(self->process->ending ? "ends the process" : "ends");
    explore_meets(&self->ending);
    if (self->detached)
        explore_changes(THREAD_ID_PLACE(self->pid));
    if (run.job->processes == 1 && (self->process->ending || self->process->live_threads == 1))
        finish_run(self->process);
    memcpy(actor->name, self->name, sizeof actor->name);
    actor->thread = NULL;
    actor->spinning = false;
}
