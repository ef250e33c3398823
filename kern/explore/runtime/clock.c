/* The explorer's time, which moves only when the clock is chosen to take a step.
 *
 * A thread can be delayed for any time at any point. So as long as a program does nothing with time
 * but sleep, how long it sleeps cannot matter, and a sleep is taken for a yield: there are far
 * fewer schedules, and no deadlines to tell states apart. Any other use starts the search again. */
#include <detect.h>
#include <timer.h>

/* A thread that reads the clock this often is waiting for it to move. */
enum { CLOCK_READS_MAX = 16 };

/* Longer than the time-outs that programs set, and in microseconds it still fits a long. */
#define LEAP (600 * SECOND)

static nanos_t idle_tick = MILLISECOND; /* how far the clock moves when no deadline says */

static bool is_timeless(void)
{
    return run.active && !rule_holds(RULE_TIMED | RULE_FORMAT_1);
}

void clock_matters(void)
{
    if (is_timeless())
        search_add_rule(RULE_TIMED);
}

static bool clock_is_watched(void)
{
    if (run.clock_was_read)
        for_each_actor (actor)
            if (actor->clock_reads >= CLOCK_READS_MAX ||
                (actor->is_idle && idle_watches(actor, &run.now) && !idle_may_go_on(actor)))
                return true;
    return false;
}

bool clock_can_tick(void)
{
    return timer_next_deadline() != TIME_NEVER || clock_is_watched();
}

bool clock_is_last_resort(void)
{
    bool found = false;

    for_each_actor (actor) {
        const struct waiter *waiter = actor->thread ? actor->thread->waiter : NULL;

        found |= waiter && (waiter->timeout.flags & WAIT_LAST_RESORT) &&
                 waiter->timeout.deadline == timer_next_deadline();
    }
    if (found)
        summary_add_caveat("an alarm of a second or more was let go off only when no thread "
                           "could run, or after a very long time");
    return found && !clock_is_watched() && run.length - run.base_length < LENGTH_MAX / 2;
}

/* GDB knows a step of the clock's by this frame. */
static __attribute__((noinline)) void move_clock(nanos_t time)
{
    if (search.is_replay && run.step.option.move == MOVE_TICK)
        replay_step(run.steps);
    for_each_actor (actor)
        actor->clock_reads = 0;
    footprint_add(&run.now, true);
    run.now = time;
    timer_expire(run.now);
}

void clock_tick(void)
{
    nanos_t deadline = timer_next_deadline();

    if (clock_is_watched() && run.now + idle_tick < deadline) {
        deadline = run.now + idle_tick;
        idle_tick *= idle_tick < 3600 * SECOND ? 4 : 1;
    }
    move_clock(deadline);
}

nanos_t explore_clock(void)
{
    if (acting()) {
        clock_matters();
        footprint_add(&run.now, false);
    }
    return run.now;
}

nanos_t explore_clock_unnoticed(void)
{
    return run.now;
}

nanos_t explore_clock_for_deadline(void)
{
    if (is_timeless())
        return run.now;
    explore_point();
    return explore_clock();
}

nanos_t explore_clock_shown(void)
{
    struct actor *actor = explorer_enter();

    if (!actor)
        return run.now;
    clock_matters();
    if (rule_holds(RULE_LEAPS) && !actor->has_point && can_be_preempted())
        gate_on_clock(actor);
    call_point(actor, CALLER, NULL);
    /* Only other deadlines would have to pass too, and those can anyway. */
    if (gate_clear(actor) > 0) {
        if (search.is_replay)
            narrate_words("has been held up for ten minutes");
        run.has_leapt = true;
        run.now += LEAP;
        footprint_add(&run.now, true);
    }
    summary_add_caveat("the program reads the clock, and not every time that it could show was "
                       "tried");
    run.clock_was_read = true;
    actor->clock_reads++;
    cycles_note(STEP_READS);
    if (actor->is_watched)
        idle_log(actor, (uintptr_t)&run.now, sizeof run.now, false, NULL);
    return explore_clock();
}

bool explore_sleep(timeout_t timeout)
{
    if (!is_timeless() || timeout.deadline == TIME_NEVER || timeout.deadline <= 0 ||
        (timeout.flags & WAIT_LAST_RESORT) || interrupts_off() != 0 ||
        (timeout.flags & (WAIT_INTERRUPTIBLE | WAIT_SIGNALS)) == WAIT_INTERRUPTIBLE)
        return false;
    explore_yield();
    if (thread_is_called_away(current)) /* it would have been woken early */
        clock_matters();
    if (!(timeout.flags & WAIT_INTERRUPTIBLE))
        return true;
    /* POSIX's sleep may be cancelled. If it has been by now, the real one returns at once. */
    explore_point();
    cycles_note(STEP_ACTS);
    explore_meets(&current->interrupted);
    return !current->interrupted;
}
