/* The life of an actor: created, blocked, woken, ended. */
#include <inside.h>
#include <object.h>
#include <process.h>
#include <report.h>
#include <sched.h>
#include <string.h>
#include <wait.h>

struct turn turn_of_layout ACTOR_PART_SECTION;
struct call call_of_layout ACTOR_PART_SECTION;
struct share share_of_layout ACTOR_PART_SECTION;
bool is_logging_layout ACTOR_PART_SECTION;

struct actor *actor_add(struct thread *thread)
{
    if (run.actor_count == ACTORS_MAX)
        run_stop_at_limit("1,279 threads in a run");
    struct actor *actor = run.actors[run.actor_count] =
        run_alloc(sizeof *actor + (explore_parts_end - explore_parts_start));

    actor->thread = thread;
    actor->index = run.actor_count++;
    turn_of(actor)->woken_by = run.steps - 1;
    order_add_actor(actor);
    return actor;
}

const char *actor_name(const struct actor *actor)
{
    return actor->thread ? actor->thread->name : actor->index == CLOCK ? "clock" : actor->name;
}

/* Whatever `actor` does next comes after the present step. */
static void follows_this_step(struct actor *actor)
{
    actor->in_transit = true;
    actor->version = run.path;
    if (!run.step.actor || actor == run.step.actor)
        return;
    if (turn_of(actor)->woken_by != run.steps - 1 || !actor->frame) {
        actor->next_woken = run.step.woken;
        run.step.woken = actor;
    }
    turn_of(actor)->woken_by = run.steps - 1;
    run.step.is_visible = true;
    if (run.step.actor->index != CLOCK) {
        buffer_drain(acting());
        order_hand_over(acting(), actor);
        idle_forget(acting());
    }
}

static void created(struct thread *thread)
{
    struct actor *creator = explorer_enter(), *actor = thread->actor = actor_add(thread);

    bool is_reused = !snapshot_track_stack(thread); /* it was an ended thread's */

    if (run.job->program && is_reused)
        uses_forget(ROUND_UP((uintptr_t)thread, KERNEL_STACK_SLOT) - KERNEL_STACK_SIZE,
                    KERNEL_STACK_SIZE, NULL, 0);
    actor->pid = thread->process->pid ? thread->process->pid : thread->pid;
    port_inherit(actor, creator);
    heap_inherit(actor, creator);
    locals_inherit(actor, creator && creator->pid != actor->pid ? creator : NULL);
    follows_this_step(actor);
}

/* The waiter leaves its queue. A time-out, an interruption or a kill does that without the lock. */
static void leaves_queue(struct waiter *waiter)
{
    struct thread *thread = waiter->thread;

    if (waiter->lock)
        step_uses(waiter->lock, true);
    else if (waiter->queue == &thread->parking || waiter->queue->subject ||
             waiter->queue == &thread->process->child_ended) /* the others are only for sleeping */
        step_uses(waiter->queue, true);
    if (waiter->lock && modelled_cpus() > 1)
        step_uses(&waiter->queue->length, true);
    if (waiter->timeout.deadline != TIME_NEVER)
        step_uses(&run.now, false);
    if (waiter->timeout.flags & WAIT_INTERRUPTIBLE)
        step_uses(&thread->interrupted, true);
}

static void claimed(struct waiter *waiter)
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

static void moved(struct waiter *waiter)
{
    if (waiter->thread->actor) {
        leaves_queue(waiter);
        waiter->thread->actor->version = run.path;
        idle_forget(acting()); /* a loop that moves waiters is not idle */
    }
}

static __attribute__((noinline)) void tell_event(enum act_kind kind, enum event event,
                                                 sync_object_t *object, struct thread *thread)
{
    tell_act(kind, &(struct act){acting(), event, .object = object, .thread = thread});
}

/* A join that cannot give up does the same whether it starts before or after the end. So that the
 * two orders look alike as well, it ends the step even when there is no need to wait. */
void explore_join(struct thread *thread, timeout_t timeout)
{
    struct actor *actor = explorer_enter();

    if (!actor)
        return;
    if (timeout.deadline != TIME_NEVER && !rule_holds(RULE_SEEN_ENDS | RULE_UNSEEN_ENDS))
        run_change_rules(RULE_SEEN_ENDS, 0);
    if (timeout.deadline != TIME_NEVER || (timeout.flags & WAIT_INTERRUPTIBLE) || current->killed) {
        explore_uses(&thread->ending, USE_IN_TURN);
    } else if (thread->state == THREAD_ENDED) {
        tell_event(ACT_JOINS, EVENT_EXIT, NULL, thread);
        order_hand_over(thread->actor, actor);
        run.step.joins = thread->actor;
        turn_of(actor)->woken_by = turn_of(thread->actor)->last_step;
        actor->in_transit = true;
        sched_make_runnable(current);
        sched_switch();
    }
    if (thread->state == THREAD_ENDED)
        uses_release(thread->actor, true);
}

static void blocks(struct actor *actor)
{
    const timeout_t *timeout = &current->waiter->timeout;

    if (timeout->flags & WAIT_SPURIOUS)
        options_expect_spurious();
    if (timeout->deadline != TIME_NEVER)
        clock_matters();
    if (modelled_cpus() > 1)
        step_uses(&current->waiter->queue->length, true);
    if (!gate_is_set(actor)) {
        buffer_drain(actor);
        idle_forget(actor);
    }
}

bool explore_observed(enum event event, sync_object_t *object, struct thread *thread)
{
    if (!run.active || event == EVENT_SWITCH)
        return true;
    if (gate_hides(event, acting(), thread))
        return false;
    if (event == EVENT_CREATE)
        created(thread);
    else if (event == EVENT_MOVE)
        moved(thread->waiter);
    if (acting() && event == EVENT_BLOCK)
        blocks(acting());
    else if (acting() && event == EVENT_ACQUIRE)
        idle_note_lock(explorer_enter(), object);
    if (acting())
        tell_event(ACT_EVENT, event, object, thread);
    if (event == EVENT_WAKE)
        claimed(thread->waiter);
    return true;
}

/* Going back to a snapshot makes it needless to take the last process apart. */
static NORETURN void finish_run(struct process *process)
{
    tell(ACT_EXITS, acting(), process == run.job->first ? process->status : run.job->status);
    core_lock(&sched_lock);
    option_count = 0;
    choice_end_step();
    run_stop(STOP_FINISHED);
}

void explore_ending(int status)
{
    struct thread *self = current;
    struct actor *actor = explorer_enter();

    if (!actor)
        return;
    if (status != 0 && self->argument && !self->process->ending) /* its joiner could tell */
        gather_give_up(RULE_ALIKE);
    uses_stop_lingering(actor);
    buffer_wait(actor, CALLER);
    if (rule_holds(RULE_SEEN_ENDS))
        arrive(actor, true, CALLER, 0);
    if (actor == run.step.actor)
        tell_words(actor, self->process->ending ? "ends the process" : "ends");
    explore_uses(&self->ending, USE_IN_TURN);
    if (self->detached)
        explore_uses(THREAD_ID_PLACE(self->pid), USE_CHANGE);
    if (run.job->processes == 1 && (self->process->ending || self->process->live_threads == 1))
        finish_run(self->process);
    if (!self->process->ending && self->pid != self->process->pid)
        frames_retreat(actor, actor->stack + actor->stack_size, "ends, and so gives up a variable",
                       0);
    tell(ACT_ENDS, actor, 0);
    tell(ACT_PAUSES, actor, 0);
    memcpy(actor->name, self->name, sizeof actor->name);
    actor->thread = NULL;
    actor->is_idle = false;
}
