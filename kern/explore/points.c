/* Scheduling points, and the hooks through which the kernel says what a step has used. */
#include <backtrace.h>
#include <explore.h>
#include <process.h>
#include <sched.h>

/* A run's length counts steps; these say what long ones are worth. */
enum { EVENTS_PER_OUTPUT = 20, SLICE_LENGTH = 200, EVENTS_WITH_INTERRUPTS_OFF_MAX = 2000000 };

void switch_out(void)
{
    core_lock(&sched_lock);
    sched_make_runnable(current);
    sched_switch();
    core_unlock(&sched_lock);
}

static bool can_be_preempted(void)
{
    return interrupts_off() == 0 && !(run.any_killed && current->process->ending);
}

void end_slice(void)
{
    if (can_be_preempted()) {
        run.length += SLICE_LENGTH;
        run.last_yielded = true;
        switch_out();
    } else if (run.events > EVENTS_WITH_INTERRUPTS_OFF_MAX) {
        fail(FAILURE_LIVELOCK, "livelock: %s loops with interrupts off", current->name);
    }
}

void arrive(struct actor *actor, bool is_visible, uintptr_t pc, uintptr_t address)
{
    if (can_be_preempted()) {
        if ((actor->spinning = spin_detect(actor, pc, address)) && search.narrates)
            narrate_words("spins");
        /* A step that has done nothing visible yet could as well start here. */
        if (actor->spinning || (is_visible && run.step_is_visible))
            switch_out();
    }
    run.step_is_visible |= is_visible;
}

/* A user program's system call is one step, as far as its first sleep. */
static void call_point(uintptr_t pc, const void *what)
{
    struct actor *actor = acting();

    if (!actor || interrupts_off() != 0 || actor->has_point)
        return;
    actor->has_point = current->space != NULL;
    arrive(actor, true, pc ^ backtrace_site(current) << 8, (uintptr_t)what);
    if (search.narrates)
        narrate_call();
}

bool exploring(void)
{
    return run.active;
}

void explore_point(void)
{
    call_point(CALLER, NULL);
}

void explore_object(const void *user_struct)
{
    call_point(CALLER, user_struct);
    if (acting())
        footprint_add(user_struct, true);
}

void explore_system_call(void)
{
    if (acting()) {
        acting()->has_point = false;
        count_event();
    }
}

void explore_yield(void)
{
    struct actor *actor = acting();

    if (!actor || !can_be_preempted())
        return;
    actor->spinning = spin_detect(actor, backtrace_site(current), 0);
    if (search.narrates)
        narrate_words(actor->spinning ? "spins" : "yields");
    run.last_yielded = true;
    switch_out();
}

void explore_resumed(void)
{
    if (!acting())
        return;
    if (interrupts_off() & OFF_FOR_INTR_SAVE_MASK)
        explore_lock(&all_cpus);
    if (search.narrates && acting() == run.last)
        replay_step(run.steps);
}

void explore_lock(const void *lock)
{
    call_point(CALLER, lock);
    if (acting()) {
        footprint_add(lock, true);
        order_acquire(acting(), lock);
    }
}

void explore_unlock(const void *lock)
{
    if (acting())
        order_release(acting(), lock);
}

/* The spin detector cannot see such state, so a loop that uses it is never taken for a spin. */
static void use_hidden_state(const void *what, bool changes)
{
    if (acting()) {
        footprint_add(what, changes);
        spin_forget(acting());
    }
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
    if (acting()) {
        use_hidden_state(what, true);
        order_acquire(acting(), what);
        order_release(acting(), what);
    }
}

void explore_changes_everything(void)
{
    if (acting()) {
        run.footprint.everything = run.step_is_visible = run.any_killed = true;
        spin_forget(acting());
    }
}

void explore_priorities_differ(void)
{
    explore_changes_everything();
    run.strict_priorities = true;
}

void explore_watch(const int *word)
{
    if (acting() && interrupts_off() < OFF_FOR_CORE_LOCK)
        spin_watch(acting(), (uintptr_t)word, sizeof *word, false);
}

void explore_forget(const void *memory, size_t size)
{
    if (acting())
        races_forget((uintptr_t)memory, size);
}

nanos_t explore_clock(bool shown)
{
    if (acting())
        footprint_add(&run.now, false);
    if (acting() && shown) {
        run.clock_was_read = true;
        acting()->clock_reads++;
        spin_watch(acting(), (uintptr_t)&run.now, sizeof run.now, false);
    }
    return run.now;
}

nanos_t explore_clock_unnoticed(void)
{
    return run.now;
}

bool explore_output(void)
{
    if (run.active && acting() && !search.is_speaking) {
        spin_note_output(acting());
        run.events += EVENTS_PER_OUTPUT;
    }
    return !run.active || search.shows_output;
}
