/* Scheduling points, and the hooks through which the kernel says what a step has used. */
#include <backtrace.h>
#include <inside.h>
#include <process.h>
#include <sched.h>
#include <wait.h>

/* What a whole time slice adds to a run's length. */
enum { SLICE_LENGTH = 20 };

/* In a search of states, a thread that yields more often than this may never get to a point. */
enum { YIELDS_PER_STEP = 3 };

/* How long a thread may go on with interrupts off, in slices. */
enum { SLICES_UNINTERRUPTED_MAX = 5000 };

#define OWN_FRAME ((uintptr_t)__builtin_frame_address(0))

void switch_out(void)
{
    struct actor *actor = acting();

    turn_of(actor)->has_cpu = interrupts_off() != 0;
    core_lock(&sched_lock);
    gate_wait(actor);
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
    if (actor->is_idle)
        tell_words(actor, "spins");
    return actor->is_idle;
}

/* Nobody else can act, so if the thread comes round again it will do so for ever. */
static void end_slice_uninterrupted(struct actor *actor, uintptr_t pc)
{
    if (idle_detect(actor, pc, 0, OWN_FRAME))
        fail(FAILURE_LIVELOCK, "livelock: %s loops with interrupts off", current->name);
    run.length += SLICE_LENGTH;
    tell(ACT_LENGTH, actor, 0);
    if (++run.step.slices > SLICES_UNINTERRUPTED_MAX)
        run_stop_at_limit("ten million turns of a loop with interrupts off");
}

void end_slice(struct actor *actor, uintptr_t pc)
{
    if (!can_be_preempted()) {
        end_slice_uninterrupted(actor, pc);
        return;
    }
    run.length += SLICE_LENGTH;
    run.turn_yielded = true;
    finds_idle(actor, pc, 0);
    switch_out();
}

static void note_interrupts_as_a_lock(void)
{
    caveat("turning interrupts off was taken for a lock, which it is on one CPU "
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
         (turn_of(actor)->needs_fence && buffer_is_unfenced(actor)) ||
         (is_visible && (run.step.is_visible || rule_holds(RULE_WHOLE_STATES)))))
        switch_out();
    if (turn_of(actor)->needs_fence)
        buffer_drain(actor);
    turn_of(actor)->needs_fence = false;
    run.step.is_visible |= is_visible;
}

/* The frames that a thread stops in are part of its state. So what they need not keep is worked out
 * in a frame that is gone by then. */
static __attribute__((noinline)) bool call_needs_point(struct actor *actor)
{
    if (call_of(actor)->has_point || !others_can_act()) {
        pass_over_point();
        buffer_drain(actor);
        return false;
    }
    call_of(actor)->has_point = current->space != NULL;
    turn_of(actor)->needs_fence = true;
    actor->site = backtrace_site(current);
    return true;
}

void call_point(struct actor *actor, uintptr_t pc, const void *what)
{
    if (!call_needs_point(actor))
        return;
    arrive(actor, true, pc ^ actor->site << 8, (uintptr_t)what);
    tell(ACT_CALL, actor, call_of(actor)->deed);
}

void explore_point(void)
{
    struct actor *actor = explorer_enter();

    if (actor)
        call_point(actor, CALLER, NULL);
}

void explore_yield(void)
{
    struct actor *actor = explorer_enter();

    if (!actor || !can_be_preempted())
        return;
    if (rule_holds(RULE_WHOLE_STATES) && ++run.step.yields <= YIELDS_PER_STEP)
        return; /* others get their turn at its next point anyway */
    actor->site = backtrace_site(current);
    if (!finds_idle(actor, actor->site, 0))
        tell_words(actor, "yields");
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
    if (actor == run.step.actor)
        tell(ACT_RESUMES, actor, 0);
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
        gate_set(actor, AT_SPINLOCK, lock);
    call_point(actor, CALLER, lock);
    if (!current->space && interrupts_off() == 0)
        run.step.is_in_primitive = !pc_is_in_program(current, CALLER);
    if (modelled_cpus() > 1)
        gate_clear(actor);
    if (is_real || modelled_cpus() == 1) {
        step_uses(lock, true);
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
        step_uses_place(place_of(lock) | PLACE_CHANGED | PLACE_WAS_CLOSED);
    order_release(actor, place_of(lock));
}

/* Nobody can tell a spinlock that was taken earlier, if nothing has been done under it. */
static void queue_point(struct actor *actor, uintptr_t pc, const wait_queue_t *queue)
{
    const struct step *step = &run.step;

    if (!step->footprint.gate || step->footprint.count > 1 || step->has_released || step->woken)
        call_point(actor, pc, queue);
    step_uses(&queue->length, false);
}

/* A time-out on another CPU can take a waiter away, whoever holds the queue's lock. */
void explore_queue(const wait_queue_t *queue, enum state_use use)
{
    struct actor *actor = explorer_enter();

    if (!actor || interrupts_off() >= OFF_FOR_CORE_LOCK)
        return;
    if (modelled_cpus() > 1)
        queue_point(actor, CALLER, queue);
    if (use == USE_READ && idle_is_logging(actor))
        idle_log(actor, (uintptr_t)&queue->length, sizeof queue->length, false, NULL);
}

void use_hidden_state(struct actor *actor, const void *what, bool changes)
{
    step_uses(what, changes);
    idle_forget(actor);
}

void explore_uses(const void *what, enum state_use use)
{
    struct actor *actor = explorer_enter();

    if (!actor)
        return;
    if (use == USE_READ && (uintptr_t)what < PAGE_SIZE) /* it picks out a thread by its id */
        gather_give_up(RULE_ALIKE);
    if (run.step.is_quiet_exit)
        step_uses_place(place_of(what) | PLACE_WAS_CLOSED);
    else
        use_hidden_state(actor, what, use != USE_READ);
    if (use == USE_IN_TURN) {
        buffer_drain(actor);
        order_acquire(actor, place_of(what));
        order_release(actor, place_of(what));
    }
}

/* A thread that finds itself killed knows what its killer did before, even if it was not asleep. */
static void kills(struct actor *actor, const struct thread *thread)
{
    order_hand_over(actor, thread->actor);
    if (thread->process->ending && run.job->shared && run.job->processes > 1 && !thread->waiter)
        caveat("a process that may share memory was ended only between its calls, and not between "
               "two plain stores");
}

void explore_disturbs(enum disturbance how, struct thread *thread)
{
    struct actor *actor = explorer_enter();

    if (!actor)
        return;
    if ((how == DISTURBS_BY_FORK || current->process->ending) && gather_is_quiet(how)) {
        run.is_disturbed |= how != DISTURBS_BY_FORK;
        run.step.is_quiet_exit = how == DISTURBS_BY_EXIT;
        if (how == DISTURBS_BY_FORK)
            use_hidden_state(actor, &processes, true);
        return;
    }
    if (how != DISTURBS_BY_FORK && !current->process->ending)
        gather_give_up(RULE_GATHERS);
    if (!current->process->ending || run.job->processes > 1) /* or nobody is left to look */
        releases_are_observed();
    run.step.footprint.everything = run.step.is_visible = run.is_disturbed = true;
    idle_forget(actor);
    if (how == DISTURBS_BY_KILL && thread->actor && thread != current)
        kills(actor, thread);
    if (how == DISTURBS_BY_PRIORITY) {
        clock_matters(); /* a sleep lets the less urgent run, and a yield does not */
        run.strict_priorities = true;
        caveat("only the most urgent threads were run, as on one CPU; on several, others run "
               "beside them");
    }
}

bool explore_output(const char *text, size_t length)
{
    struct actor *actor = run.active ? acting() : NULL;

    if (actor && !steering.is_speaking) {
        idle_note_output(actor);
        if (!rule_holds(RULE_FOLLOWED)) /* or the library does this, once for each call */
            (port_of(actor) ? port_of(actor) : &explore_port)->fuel -= port_reader.fuel_per_output;
        tell_memory(ACT_OUTPUT, actor, 0, (uintptr_t)text, length, 0);
    }
    return !run.active || steering.shows_output;
}
