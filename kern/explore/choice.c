/* Between two steps: who could go next, and who does. */
#include <console.h>
#include <explore.h>
#include <process.h>
#include <report.h>
#include <stdio.h>
#include <timer.h>

/* Fairness: an actor that has been passed over for this long must be chosen. */
enum { PATIENCE = 512, PATIENCE_PER_RIVAL = 64, YIELD_WEIGHT = 64 };

/* A thread that reads the clock this often is waiting for it to move. */
enum { CLOCK_READS_MAX = 16 };

static LASTING struct {
    int step, actor;
} deviations[DEPTH_MAX];
static LASTING int deviation_count;
static LASTING nanos_t idle_tick; /* how far the clock moves when no deadline says */
static LASTING uint32_t tail_random;

void choice_begin_run(void)
{
    run.now = SECOND;
    run.actor_count = run.steps = run.length = run.preemptions = run.option_count = 0;
    run.last = NULL;
    run.state = run.trail = 0;
    run.strict_priorities = run.spurious_used = run.last_yielded = false;
    run.clock_was_read = run.spurious_possible = run.any_killed = false;
    deviation_count = 0;
    idle_tick = MILLISECOND;
    tail_random = 0;
}

void choice_mark_deviations(void)
{
    for (int i = 0; i < deviation_count; i++)
        mark("deviation", "\"step\":%d,\"actor\":%d", deviations[i].step, deviations[i].actor);
}

int choice_find(int actor)
{
    for (int i = 0; i < run.option_count; i++)
        if (run.options[i].actor == actor)
            return i;
    return -1;
}

static void offer(const struct actor *actor, enum move move, bool is_preemption)
{
    run.options[run.option_count++] = (struct option){actor->index, move, is_preemption};
}

static bool can_run(struct actor *actor)
{
    return actor->thread && actor->thread->state == THREAD_RUNNABLE &&
           (!actor->spinning || spin_may_go_on(actor));
}

static int highest_priority(void)
{
    int highest = PRIORITY_MIN;

    for (struct actor *actor = run.actors; actor < run.actors + run.actor_count; actor++)
        if (can_run(actor) && actor->thread->priority > highest)
            highest = actor->thread->priority;
    return highest;
}

/* Round robin from the last to run, which comes first unless it has yielded. Leaving a thread that
 * could go on is a preemption, and so is staying with one that has yielded. */
static void offer_threads(void)
{
    int lowest = run.strict_priorities ? highest_priority() : PRIORITY_MIN;
    int index = run.last ? run.last->index + run.last_yielded : CLOCK;
    bool last_goes_on = false;

    for (int left = run.actor_count; left > 0; left--, index++) {
        struct actor *actor = &run.actors[index < run.actor_count ? index : (index = CLOCK)];

        if (!can_run(actor) || actor->thread->priority < lowest)
            continue;
        offer(actor, MOVE_RUN, actor == run.last ? run.option_count > 0 : last_goes_on);
        last_goes_on |= actor == run.last && !run.last_yielded;
    }
}

static bool clock_is_watched(void)
{
    for (struct actor *actor = run.actors; actor < run.actors + run.actor_count; actor++)
        if (actor->clock_reads >= CLOCK_READS_MAX ||
            (actor->spinning && spin_watches(actor, &run.now) && !spin_may_go_on(actor)))
            return true;
    return false;
}

/* One spurious wake-up a run is enough to show a missing loop, and keeps the search finite. */
static void offer_spurious_wake_ups(void)
{
    for (struct actor *actor = run.actors; actor < run.actors + run.actor_count; actor++) {
        const struct waiter *waiter = actor->thread ? actor->thread->waiter : NULL;

        if (waiter && (waiter->timeout.flags & WAIT_SPURIOUS))
            offer(actor, MOVE_SPURIOUS, true);
    }
}

static void enforce_fairness(void)
{
    struct option *neediest = run.options;

    for (struct option *option = run.options; option < run.options + run.option_count; option++) {
        struct actor *actor = &run.actors[option->actor];

        actor->passed_over += run.last_yielded ? YIELD_WEIGHT : 1;
        if (actor->passed_over > run.actors[neediest->actor].passed_over)
            neediest = option;
    }
    if (run.actors[neediest->actor].passed_over < PATIENCE + PATIENCE_PER_RIVAL * run.option_count)
        return;
    run.options[0] = (struct option){neediest->actor, neediest->move, 0};
    run.option_count = 1;
    search.forced = true;
}

static void list_options(void)
{
    run.option_count = 0;
    offer_threads();
    if (run.option_count == 0 && thread_settler())
        offer(thread_settler()->actor, MOVE_SETTLE, false);
    if (timer_next_deadline() != TIME_NEVER || (run.clock_was_read && clock_is_watched()))
        offer(&run.actors[CLOCK], MOVE_TICK, run.option_count > 0);
    else
        run.actors[CLOCK].passed_over = 0;
    if (run.option_count > 1)
        enforce_fairness();
    if (run.option_count > 0 && run.spurious_possible && !run.spurious_used)
        offer_spurious_wake_ups();
}

static NORETURN void report_livelock(const char *explanation)
{
    report_begin(FAILURE_LIVELOCK);
    cprintf("livelock: %s\n", explanation);
    report_threads(run.job);
    report_end_and_halt();
}

static NORETURN void nobody_can_move(void)
{
    bool any_spins = false, any_waits = false;

    for (struct actor *actor = run.actors; actor < run.actors + run.actor_count; actor++) {
        any_spins |= actor->spinning;
        any_waits |= actor->spinning && spin_is_waiting(actor);
    }
    if (any_waits)
        report_livelock("a loop waits for a change that no thread is left to make");
    if (any_spins)
        run_stop(STOP_CUT);
    report_begin(FAILURE_DEADLOCK);
    report_deadlock(run.job);
    report_end_and_halt();
}

/* Past the strategy's depth: the natural choice, mostly. An occasional other one gets threads out
 * of step with each other, as real timing would. It is the same in every run and in a replay. */
static int choose_in_tail(void)
{
    search.too_deep = true;
    tail_random = hash32(tail_random, run.steps);
    int index = (int)(tail_random / 16 % run.option_count);
    return tail_random % 16 == 0 && run.options[index].move == MOVE_RUN ? index : 0;
}

/* Whether the run is long only because some thread has slept through most of it. That one may yet
 * stop the others, as in `sleep(10); stop = 1;`. */
static bool a_sleeper_lags(void)
{
    for (struct actor *actor = run.actors; actor < run.actors + run.actor_count; actor++)
        if (actor->thread && actor->slept && actor->steps_taken < LENGTH_SHORT)
            return true;
    return false;
}

static struct option choose(void)
{
    list_options();
    if (run.option_count == 0)
        nobody_can_move();
    if (run.length >= search.length_max) {
        if (search.can_end && run.length >= LENGTH_MAX && !a_sleeper_lags())
            report_livelock(
                "other schedules of this program end soon, but this one goes on and on "
                "(if it has that much to do, give it less: 100,000 steps are followed)");
        search.too_deep = true;
        run_stop(STOP_CUT);
    }
    if (run.steps >= search.depth)
        return run.options[choose_in_tail()];
    int index = search.strategy->choose();
    if (index > 0) {
        deviations[deviation_count].step = run.steps;
        deviations[deviation_count++].actor = run.options[index].actor;
    }
    return run.options[index];
}

static void begin_step(const struct option *option)
{
    struct actor *actor = run.last = &run.actors[option->actor];

    run.steps++;
    run.length++;
    run.preemptions += option->cost;
    run.last_woken_by = actor->woken_by;
    run.last_settled = option->move == MOVE_SETTLE;
    run.last_yielded = false;
    run.footprint.everything = option->move >= MOVE_SPURIOUS;
    run.footprint.count = 0;
    run.step_is_visible = option->move != MOVE_RUN;
    run.events = 0;
    actor->last_step = run.steps - 1;
    actor->steps_taken++;
    actor->woken_by = -1;
    actor->passed_over = 0;
    if (actor->spinning) {
        actor->spinning = false;
        spin_forget(actor);
    }
    if (search.narrates)
        narrate_step(option);
}

void choice_end_step(void)
{
    if (!run.last)
        return;
    run.footprint.everything |= run.strict_priorities; /* any wake-up may change who can run */
    spin_end_step(run.last);
    footprint_record();
    if (search.strategy->step_done && run.steps <= search.depth)
        search.strategy->step_done();
}

static void move_clock(void)
{
    nanos_t deadline = timer_next_deadline();

    if (search.narrates)
        replay_step(run.steps);
    if (run.clock_was_read && clock_is_watched() && run.now + idle_tick < deadline) {
        deadline = run.now + idle_tick;
        idle_tick *= idle_tick < 3600 * SECOND ? 4 : 1;
    }
    for (int i = 0; i < run.actor_count; i++)
        run.actors[i].clock_reads = 0;
    footprint_add(&run.now, true);
    run.now = deadline;
    timer_expire(run.now);
}

/* The threads of a process that is ending have nothing left to show, so they need no steps. */
static struct thread *find_doomed(void)
{
    for (int i = 0; run.any_killed && i < run.actor_count; i++) {
        struct thread *thread = run.actors[i].thread;

        if (thread && thread->state == THREAD_RUNNABLE && thread->process->ending)
            return thread;
    }
    return NULL;
}

struct thread *explore_pick(void)
{
    struct thread *doomed = find_doomed();
    struct option option;

    if (doomed)
        return doomed;
    if (interrupts_off() & OFF_FOR_INTR_SAVE_MASK) /* others will run in spite of it */
        explore_unlock(&all_cpus);
    do {
        choice_end_step();
        option = choose();
        begin_step(&option);
        if (option.move == MOVE_TICK)
            move_clock();
    } while (option.move == MOVE_TICK);

    struct actor *actor = run.last;
    for (int i = CLOCK + 1; option.move == MOVE_SETTLE && i < run.actor_count; i++)
        order_hand_over(&run.actors[i], actor);
    run.spurious_used |= option.move == MOVE_SPURIOUS;
    if (option.move != MOVE_RUN)
        wait_claim(actor->thread->waiter, 0);
    return actor->thread;
}
