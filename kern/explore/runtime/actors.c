/* The life of an actor: created, blocked, woken, ended. */
#include <condition.h>
#include <detect.h>
#include <monitor.h>
#include <object.h>
#include <plan.h>
#include <process.h>
#include <report.h>
#include <sched.h>
#include <stdio.h>
#include <string.h>
#include <wait.h>

static struct actor *actor_add(struct thread *thread)
{
    if (run.actor_count == ACTORS_MAX)
        run_stop_at_limit("1,279 threads in a run");
    struct actor *actor = run.actors[run.actor_count] = run_alloc(sizeof *actor);

    actor->thread = thread;
    actor->index = run.actor_count++;
    actor->woken_by = run.steps - 1;
    order_add_actor(actor);
    return actor;
}

const char *actor_name(const struct actor *actor)
{
    return actor->thread ? actor->thread->name : actor->index == CLOCK ? "clock" : actor->name;
}

void actors_number_namesakes(void)
{
    for_each_actor (first) {
        char name[NAME_SIZE];
        int number = 1;

        strcpy(name, actor_name(first));
        for (int i = first->index + 1; i < run.actor_count; i++)
            if (strcmp(actor_name(run.actors[i]), name) == 0)
                snprintf((char *)actor_name(run.actors[i]), NAME_SIZE, "%.18s#%d", name, ++number);
        if (number > 1 && first->index != CLOCK)
            snprintf((char *)actor_name(first), NAME_SIZE, "%.18s#1", name);
    }
}

void actors_begin_run(void)
{
    actor_add(NULL); /* the clock */
}

/* Whatever `actor` does next comes after the present step. */
static void follows_this_step(struct actor *actor)
{
    actor->in_transit = true;
    actor->stack_hash = 0;
    if (!run.step.actor || actor == run.step.actor)
        return;
    if (actor->woken_by != run.steps - 1 || !actor->frame) {
        actor->next_woken = run.step.woken;
        run.step.woken = actor;
    }
    actor->woken_by = run.steps - 1;
    run.step.is_visible = true;
    if (run.step.actor->index != CLOCK) {
        buffer_drain(acting());
        order_hand_over(acting(), actor);
        idle_forget(acting());
    }
}

void explore_created(struct thread *thread)
{
    if (!run.active)
        return;
    struct actor *creator = explorer_enter(), *actor = thread->actor = actor_add(thread);

    bool is_reused = !snapshot_watch_stack(thread); /* it was an ended thread's */

    if (run.job->program && is_reused)
        races_forget(ROUND_UP((uintptr_t)thread, KERNEL_STACK_SLOT) - KERNEL_STACK_SIZE,
                     KERNEL_STACK_SIZE, NULL, 0);
    run.thread_count++;
    actor->pid = thread->process->pid ? thread->process->pid : thread->pid;
    actor->port = creator ? creator->port : NULL;
    if (creator && creator->port && thread->process != current->process) /* a fork */
        actor->context = creator->port->context;
    follows_this_step(actor);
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
    if (waiter->lock && modelled_cpus() > 1)
        footprint_add(&waiter->queue->length, true);
    if (waiter->timeout.deadline != TIME_NEVER)
        footprint_add(&run.now, false);
    if (waiter->timeout.flags & WAIT_INTERRUPTIBLE)
        footprint_add(&thread->interrupted, true);
}

void explore_claimed(struct waiter *waiter)
{
    struct actor *actor = waiter->thread->actor;

    if (!actor)
        return;
    explorer_enter();
    /* It takes a second CPU to make this go wrong, and then only at one instant. */
    if (waiter->outcome == 0 && waiter->lock && !waiter->lock->locked && actor != run.step.actor)
        sync_rule_broken(waiter->queue->object, "woke a waiter without the queue's spinlock");
    leaves_queue(waiter);
    follows_this_step(actor);
}

void explore_moved(struct waiter *waiter)
{
    if (waiter->thread->actor) {
        leaves_queue(waiter);
        idle_forget(acting()); /* a loop that moves waiters is not idle */
    }
}

/* A thread that finds itself killed knows what its killer did before, even if it was not asleep. */
void explore_kills(struct thread *thread)
{
    explore_changes_everything();
    if (!acting() || !thread->actor || thread == current)
        return;
    order_hand_over(acting(), thread->actor);
    if (thread->process->ending && run.job->shared && run.job->processes > 1 && !thread->waiter)
        summary_add_caveat("a process that may share memory was ended only between its calls, and "
                           "not between two plain stores");
}

/* A join that cannot give up does the same whether it starts before or after the end. So that the
 * two orders look alike as well, it ends the step even when there is no need to wait. */
void explore_join(struct thread *thread, timeout_t timeout)
{
    struct actor *actor = explorer_enter();

    if (!actor)
        return;
    if (timeout.deadline != TIME_NEVER && !rule_holds(RULE_SEEN_ENDS | RULE_FORMAT_1))
        search_add_rule(RULE_SEEN_ENDS);
    if (timeout.deadline != TIME_NEVER || (timeout.flags & WAIT_INTERRUPTIBLE) || current->killed) {
        explore_meets(&thread->ending);
    } else if (thread->state == THREAD_ENDED) {
        if (search.is_replay)
            narrate_event(EVENT_EXIT, NULL, thread);
        order_hand_over(thread->actor, actor);
        actor->joins = thread->actor;
        actor->woken_by = thread->actor->last_step;
        actor->in_transit = true;
        sched_make_runnable(current);
        sched_switch();
    }
    if (thread->state == THREAD_ENDED)
        thread->actor->unreleased = 0;
}

static void blocks(struct actor *actor, const sync_object_t *object)
{
    const timeout_t *timeout = &current->waiter->timeout;

    run.spurious_possible |= (timeout->flags & WAIT_SPURIOUS) != 0;
    if (timeout->deadline != TIME_NEVER)
        clock_matters();
    if (modelled_cpus() > 1)
        footprint_add(&current->waiter->queue->length, true);
    if (object &&
        (object->whole ? object->part >= MONITOR_PART_CV : object->type == &condition_type))
        actor->condition_site = actor->site;
    if (!gate_is_set(actor)) {
        buffer_drain(actor);
        idle_forget(actor);
    }
}

void explore_observed(enum event event, sync_object_t *object, struct thread *thread)
{
    struct actor *actor = acting();

    if (!actor || event == EVENT_SWITCH)
        return;
    objects_check_kernel_use(object);
    if (event == EVENT_BLOCK)
        blocks(actor, object);
    else if (event == EVENT_ACQUIRE)
        idle_note_lock(explorer_enter(), object);
    if (rule_holds(RULE_WHOLE_STATES))
        cycles_note_event(event, object);
    if (search.is_replay && event != EVENT_EXIT)
        narrate_event(event, object, thread);
}

/* Going back to a snapshot makes it needless to take the last process apart. */
static NORETURN void finish_run(struct process *process)
{
    int status = process == run.job->first ? process->status : run.job->status;

    if (status != (int)plan_number(run.job, "status", 0)) {
        report_begin(FAILURE_EXIT);
        report_exit(run.job, status);
        report_end_and_halt();
    }
    core_lock(&sched_lock);
    option_count = 0;
    choice_end_step();
    run_stop(STOP_FINISHED);
}

void explore_ending(void)
{
    struct thread *self = current;
    struct actor *actor = explorer_enter();

    if (!actor)
        return;
    races_stop_lingering(actor);
    buffer_wait(actor, CALLER);
    if (rule_holds(RULE_SEEN_ENDS))
        arrive(actor, true, CALLER, 0);
    if (search.is_replay && actor == run.step.actor)
        narrate_words(self->process->ending ? "ends the process" : "ends");
    explore_meets(&self->ending);
    if (self->detached)
        explore_changes(THREAD_ID_PLACE(self->pid));
    if (run.job->processes == 1 && (self->process->ending || self->process->live_threads == 1))
        finish_run(self->process);
    if (!self->process->ending && self->pid != self->process->pid)
        stacks_retreat(actor, actor->stack + actor->stack_size, "ends, and so gives up a variable",
                       0);
    if (!self->process->ending && self->space && self->pid == self->process->pid)
        stacks_main_ends(actor);
    cycles_note(STEP_ENDS | STEP_GETS_ON);
    cycles_end_step();
    memcpy(actor->name, self->name, sizeof actor->name);
    actor->thread = NULL;
    actor->is_idle = false;
}
