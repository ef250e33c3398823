/* The explorer's time, which moves only when the clock is chosen to take a step.
 *
 * A thread can be delayed for any time at any point. So as long as a program does nothing with time
 * but sleep, how long it sleeps cannot matter, and a sleep is taken for a yield: there are far
 * fewer schedules, and no deadlines to tell states apart. Any other use starts the search again. */
#include <inside.h>
#include <timer.h>

/* A thread that reads the clock this often is waiting for it to move. */
enum { CLOCK_READS_MAX = 16 };

/* Longer than the time-outs that programs set, and in microseconds it still fits a long. */
#define LEAP (600 * SECOND)

static nanos_t idle_tick = MILLISECOND; /* how far the clock moves when no deadline says */

static bool was_read;

ACTOR_PART(int, reads_by) /* since the clock last moved */

int clock_reads(const struct actor *actor)
{
    return *reads_by(actor);
}

static bool is_timeless(void)
{
    return run.active && !rule_holds(RULE_TIMED);
}

void clock_matters(void)
{
    if (is_timeless())
        run_change_rules(RULE_TIMED, 0);
}

static bool clock_is_polled(void)
{
    if (was_read)
        for_each_actor (actor)
            if (*reads_by(actor) >= CLOCK_READS_MAX ||
                (actor->is_idle && idle_reads(actor, &run.now) && !idle_may_go_on(actor)))
                return true;
    return false;
}

bool clock_can_tick(void)
{
    return timer_next_deadline() != TIME_NEVER || clock_is_polled();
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
        caveat("an alarm of a second or more was let go off only when no thread "
               "could run, or after a very long time");
    return found && !clock_is_polled() && run.length - run.base_length < LENGTH_MAX / 2;
}

/* GDB knows a step of the clock's by this frame. */
static __attribute__((noinline)) void move_clock(nanos_t time)
{
    tell(ACT_TICK, run.step.actor, 0);
    for_each_actor (actor)
        *reads_by(actor) = 0;
    step_uses(&run.now, true);
    run.now = time;
    timer_expire(run.now);
}

void clock_tick(void)
{
    nanos_t deadline = timer_next_deadline();

    if (clock_is_polled() && run.now + idle_tick < deadline) {
        deadline = run.now + idle_tick;
        idle_tick *= idle_tick < 3600 * SECOND ? 4 : 1;
    }
    move_clock(deadline);
}

static nanos_t use_time(void)
{
    if (acting()) {
        clock_matters();
        step_uses(&run.now, false);
    }
    return run.now;
}

static nanos_t show_time(void)
{
    struct actor *actor = explorer_enter();

    if (!actor || source_is_idle(actor))
        return run.now;
    clock_matters();
    if (rule_holds(RULE_LEAPS) && !call_of(actor)->has_point && can_be_preempted() &&
        !(run.oddities & ODD_LEAP) && !rule_holds(RULE_IN_ORDER))
        gate_set(actor, AT_CLOCK, NULL);
    call_point(actor, CALLER, NULL);
    /* Only other deadlines would have to pass too, and those can anyway. */
    if (gate_clear(actor) > 0) {
        tell_words(actor, "has been held up for ten minutes");
        run.oddities |= ODD_LEAP;
        run.now += LEAP;
        step_uses(&run.now, true);
    }
    caveat("the program reads the clock, and not every time that it could show was "
           "tried");
    was_read = true;
    (*reads_by(actor))++;
    tell(ACT_LOOKS, actor, 0);
    if (idle_is_logging(actor))
        idle_log(actor, (uintptr_t)&run.now, sizeof run.now, false, NULL);
    return use_time();
}

nanos_t explore_clock(enum time_use use)
{
    if (use == TIME_FOR_TRACE || (use == TIME_FOR_DEADLINE && is_timeless()))
        return run.now;
    if (use == TIME_FOR_DEADLINE)
        explore_point();
    return use == TIME_FOR_PROGRAM ? show_time() : use_time();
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
    tell(ACT_SLEEPS, acting(), 0);
    explore_uses(&current->interrupted, USE_IN_TURN);
    return !current->interrupted;
}
