/* Scheduling points, and the hooks through which the kernel says what a step has used. */
#include <backtrace.h>
#include <calls.h>
#include <detect.h>
#include <process.h>
#include <sched.h>
#include <trap_frame.h>
#include <wait.h>

/* A run's length counts steps; these say what long ones are worth. */
enum { SLICE_LENGTH = 20, FORMAT_1_SLICE_LENGTH = 200, EVENTS_PER_OUTPUT = 20 };

/* A loop that prints is slow, so it gets fewer turns to a slice. */
enum { FUEL_PER_OUTPUT = 20 };

/* In a search of states, a thread that yields more often than this may never get to a point. */
enum { YIELDS_PER_STEP = 3 };

/* How long a thread may go on with interrupts off, in slices. */
enum { SLICES_UNINTERRUPTED_MAX = 5000 };

#define OWN_FRAME ((uintptr_t)__builtin_frame_address(0))

void switch_out(void)
{
    struct actor *actor = acting();

    actor->has_cpu = interrupts_off() != 0;
    core_lock(&sched_lock);
    gate_wait(actor);
    sched_switch();
    core_unlock(&sched_lock);
}

/* With another CPU, only what is done under the kernel's innermost locks is one step. */
static bool others_can_act(void)
{
    return interrupts_off() == 0 || (modelled_cpus() > 1 && interrupts_off() < OFF_FOR_CORE_LOCK);
}

bool can_be_preempted(void)
{
    return others_can_act() && !(run.is_disturbed && current->process->ending);
}

static bool finds_idle(struct actor *actor, uintptr_t pc, uintptr_t address)
{
    actor->is_idle = !rule_holds(RULE_WHOLE_STATES) && idle_detect(actor, pc, address, OWN_FRAME);
    if (actor->is_idle && search.is_replay)
        narrate_words("spins");
    return actor->is_idle;
}

/* Nobody else can act, so if the thread comes round again it will do so for ever. */
static void end_slice_uninterrupted(struct actor *actor, uintptr_t pc)
{
    if (pc && idle_detect(actor, pc, 0, OWN_FRAME))
        fail(FAILURE_LIVELOCK, "livelock: %s loops with interrupts off", current->name);
    run.length += SLICE_LENGTH;
    summary_note_step();
    if (++run.step.events > SLICES_UNINTERRUPTED_MAX * (pc ? 1 : FORMAT_1_SLICE_EVENTS))
        run_stop_at_limit("ten million turns of a loop with interrupts off");
}

void end_slice(struct actor *actor, uintptr_t pc)
{
    if (!can_be_preempted()) {
        end_slice_uninterrupted(actor, pc);
        return;
    }
    run.length += pc ? SLICE_LENGTH : FORMAT_1_SLICE_LENGTH;
    run.turn_yielded = true;
    if (pc)
        finds_idle(actor, pc, 0);
    switch_out();
}

void count_event(struct actor *actor)
{
    if (rule_holds(RULE_FORMAT_1) && ++run.step.events >= FORMAT_1_SLICE_EVENTS &&
        can_be_preempted())
        end_slice(actor, 0);
}

static void note_interrupts_as_a_lock(void)
{
    summary_add_caveat("turning interrupts off was taken for a lock, which it is on one CPU "
                       "alone; --cpus 2 tries another");
}

/* With interrupts off there is no point where there would have been one. The primitives' own such
 * stretches are searched with two CPUs by `make grade`, but a program's have not been. */
static void pass_over_point(void)
{
    if (!current->space && !run.step.is_in_primitive && interrupts_off() < OFF_FOR_CORE_LOCK)
        note_interrupts_as_a_lock();
}

void arrive(struct actor *actor, bool is_visible, uintptr_t pc, uintptr_t address)
{
    if (is_visible && !others_can_act())
        pass_over_point();
    /* A step that has done nothing visible yet could as well start here, unless the strategy has
     * to know what comes next. */
    if (can_be_preempted() &&
        (finds_idle(actor, pc, address) || gate_is_set(actor) ||
         (actor->needs_fence && buffer_is_unfenced(actor)) ||
         (is_visible && (run.step.is_visible || rule_holds(RULE_WHOLE_STATES)))))
        switch_out();
    if (actor->needs_fence)
        buffer_drain(actor);
    actor->needs_fence = false;
    run.step.is_visible |= is_visible;
}

/* The library does so in every sleep and `printf`, whether or not the loop is waiting for that. */
static bool asks_if_canceled(void)
{
    return current->space && (current->frame->eax == CALL_thread_clear_interrupt ||
                              current->frame->eax == CALL_sys_peek_interrupt);
}

void call_point(struct actor *actor, uintptr_t pc, const void *what)
{
    if (actor->has_point || !others_can_act()) {
        pass_over_point();
        buffer_drain(actor);
        return;
    }
    actor->has_point = current->space != NULL;
    actor->needs_fence = true;
    actor->site = backtrace_site(current);
    arrive(actor, true, pc ^ actor->site << 8, (uintptr_t)what);
    if (!asks_if_canceled())
        cycles_note(STEP_CALLS);
    if (search.is_replay)
        narrate_call();
}

void call_without_point(struct actor *actor)
{
    actor->has_point = true;
    if (search.is_replay) {
        uintptr_t site = actor->site;

        actor->site = backtrace_site(current);
        narrate_call();
        actor->site = site;
    }
}

bool exploring(void)
{
    return run.active;
}

void explore_point(void)
{
    struct actor *actor = explorer_enter();

    if (actor)
        call_point(actor, CALLER, NULL);
}

/* On Linux the others are no system calls at all. */
static bool call_waits_for_buffer(const struct actor *actor)
{
    return !actor->port ||
           !(actor->port->context.library_locks || current->frame->eax == CALL_thread_self);
}

void explore_system_call(void)
{
    struct actor *actor = explorer_enter();

    if (!actor)
        return;
    if (call_waits_for_buffer(actor))
        buffer_call_begins(actor, CALLER);
    if (current->space)
        count_event(actor);
}

/* A call that fails has only looked, whatever it did on the way. */
void explore_call_returns(int result)
{
    struct actor *actor = acting();

    if (result < 0)
        cycles_note_failed_call();
    if (!actor || !actor->buffer || !actor->port || !call_waits_for_buffer(actor))
        return;
    bool is_load = actor->is_posix && (result < 0 || current->frame->eax == CALL_sem_value);

    buffer_note_fence(actor, !is_load && !actor->port->context.is_fenceless);
    if (is_load)
        buffer_note_load(actor);
}

void explore_yield(void)
{
    struct actor *actor = explorer_enter();

    if (!actor || !can_be_preempted())
        return;
    if (rule_holds(RULE_WHOLE_STATES) && ++run.step.yields <= YIELDS_PER_STEP)
        return; /* others get their turn at its next point anyway */
    actor->site = backtrace_site(current);
    if (!finds_idle(actor, actor->site, 0) && search.is_replay)
        narrate_words("yields");
    run.turn_yielded = true;
    switch_out();
}

void explore_resumed(void)
{
    struct actor *actor = acting();

    if (!actor)
        return;
    ports_open(actor);
    buffer_show(actor);
    if (modelled_cpus() == 1 && (interrupts_off() & OFF_FOR_INTR_SAVE_MASK))
        explore_lock(&all_cpus);
    if (search.is_replay && actor == run.step.actor)
        replay_step(run.steps);
}

/* On one CPU, turning interrupts off is as good as a lock, for which `all_cpus` stands. */
void explore_lock(const void *lock)
{
    struct actor *actor = explorer_enter();
    bool is_real = lock != &all_cpus;

    if (!actor)
        return;
    if (!is_real && modelled_cpus() == 1)
        note_interrupts_as_a_lock();
    if (is_real && modelled_cpus() > 1 && can_be_preempted())
        gate_on_spinlock(actor, lock);
    call_point(actor, CALLER, lock);
    if (!current->space && interrupts_off() == 0)
        run.step.is_in_primitive = !pc_is_in_program(current, CALLER);
    if (modelled_cpus() > 1)
        gate_clear(actor);
    if (is_real || modelled_cpus() == 1) {
        footprint_add(lock, true);
        order_acquire(actor, place_of(lock));
    }
}

void explore_unlock(const void *lock)
{
    struct actor *actor = explorer_enter();

    if (!actor || (lock == &all_cpus && modelled_cpus() > 1))
        return;
    run.step.is_in_primitive &= interrupts_off() != OFF_FOR_SPINLOCK;
    buffer_drain(actor);
    if (modelled_cpus() > 1)
        footprint_add_place(place_of(lock) | PLACE_CHANGED | PLACE_WAS_CLOSED);
    order_release(actor, place_of(lock));
}

/* Nobody can tell a spinlock that was taken earlier, if nothing has been done under it. */
static void queue_point(struct actor *actor, uintptr_t pc, const wait_queue_t *queue)
{
    const struct step *step = &run.step;

    if (!step->footprint.gate || step->footprint.count > 1 || step->has_released || step->woken)
        call_point(actor, pc, queue);
    footprint_add(&queue->length, false);
}

void explore_queue_changes(const wait_queue_t *queue)
{
    if (modelled_cpus() > 1 && explorer_enter() && interrupts_off() < OFF_FOR_CORE_LOCK)
        queue_point(acting(), CALLER, queue);
}

/* A time-out on another CPU can take a waiter away, whoever holds the queue's lock. */
void explore_queue(const wait_queue_t *queue)
{
    struct actor *actor = explorer_enter();

    if (!actor || interrupts_off() >= OFF_FOR_CORE_LOCK)
        return;
    if (modelled_cpus() > 1)
        queue_point(actor, CALLER, queue);
    if (actor->is_watched)
        idle_log(actor, (uintptr_t)&queue->length, sizeof queue->length, false, NULL);
}

/* detect/idle.c cannot see such state, so a loop that uses it is never taken for an idle one. */
static struct actor *use_hidden_state(const void *what, bool changes)
{
    struct actor *actor = explorer_enter();

    if (actor) {
        footprint_add(what, changes);
        idle_forget(actor);
    }
    return actor;
}

void explore_reads(const void *what)
{
    use_hidden_state(what, false);
}

void explore_changes(const void *what)
{
    use_hidden_state(what, true);
}

void explore_meets(const void *what)
{
    struct actor *actor = use_hidden_state(what, true);

    if (actor) {
        buffer_drain(actor);
        order_acquire(actor, place_of(what));
        order_release(actor, place_of(what));
    }
}

void explore_changes_everything(void)
{
    struct actor *actor = explorer_enter();

    if (actor) {
        if (!current->process->ending || run.job->processes > 1) /* or nobody is left to look */
            gates_are_observed();
        run.step.footprint.everything = run.step.is_visible = run.is_disturbed = true;
        idle_forget(actor);
    }
}

void explore_priorities_differ(void)
{
    explore_changes_everything();
    if (acting()) {
        clock_matters(); /* a sleep lets the less urgent run, and a yield does not */
        run.strict_priorities = true;
        summary_add_caveat("only the most urgent threads were run, as on one CPU; on several, "
                           "others run beside them");
    }
}

bool explore_output(void)
{
    if (run.active && acting() && !search.is_speaking) {
        idle_note_output(acting());
        cycles_note(STEP_WORKS);
        if (rule_holds(RULE_FORMAT_1))
            run.step.events += EVENTS_PER_OUTPUT;
        else
            (acting()->port ? acting()->port : &explore_port)->fuel -= FUEL_PER_OUTPUT;
    }
    return !run.active || search.shows_output;
}
