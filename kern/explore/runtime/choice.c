/* Between two steps: ends the one, has the search choose, and begins the other. */
#include <inside.h>
#include <process.h>
#include <wait.h>

enum {
    SET_UP_LENGTH_MAX = 20 * LENGTH_MAX, /* of a run before its first choice */
    SNAPSHOT_INTERVAL = 12,              /* in length; about as costly as taking one */
    NEAR_INTERVAL = 4,                   /* at the step where the run is to differ from the last */
};

LASTING struct choice *choices;
static uint32_t tail_random;

static void reserve(const struct act *act)
{
    (void)act;
    explore_reserve(&choices, (STATES_DEPTH_MAX + 1) * sizeof *choices);
}
ON(ACT_JOB, reserve);

/* Past the horizon: the natural choice, mostly. An occasional other one gets threads out of step
 * with each other, as real timing would. It is the same in every run and in a replay. */
static int choose_in_tail(void)
{
    run.is_too_deep = true;
    tail_random = hash32(tail_random, run.steps);
    int index = (int)(tail_random / 16 % option_count);
    return tail_random % 16 == 0 && options[index].move == MOVE_RUN && options[index].variant == 0
               ? index
               : 0;
}

/* All runs are alike up to the base, and so start from there. Further snapshots are taken on a way
 * that is being gone over again, since that is likely to happen yet again. */
static bool wants_snapshot(void)
{
    if (run.base >= 0)
        return run.steps <= steering.repeats &&
               run.length - snapshot_length() >=
                   (run.steps == steering.repeats ? NEAR_INTERVAL : SNAPSHOT_INTERVAL);
    if (option_count < 2 && !run_has_threads() && !rule_holds(RULE_WHOLE_STATES))
        return false;
    run.base = run.steps;
    run.base_length = run.length;
    run.horizon = run.base + (steering.is_replay ? STATES_DEPTH_MAX : steering.depth);
    if (steering.is_replay && steering.depth < run.horizon) /* a token counts from the first step */
        run.horizon = steering.depth;
    return !steering.is_replay;
}

static struct option choose(void)
{
    options_list();
    if (wants_snapshot() && snapshot_take())
        options_list();
    options_complete();
    tell(ACT_CHOICE, NULL, 0);
    if (option_count == 0) {
        tell(ACT_NO_OPTIONS, NULL, 0);
        tell(ACT_STUCK, NULL, 0);
        run_stop(STOP_CUT); /* the threads that are left only loop */
    }
    if (run.length - run.base_length >= (run.base < 0 ? SET_UP_LENGTH_MAX : steering.length_max)) {
        run.is_too_deep = true;
        run_stop(STOP_CUT);
    }
    if (run.steps >= run.horizon)
        return options[choose_in_tail()];
    int index = run.base >= 0 || steering.is_replay ? steering.choose() : 0;
    if (run.base >= 0)
        choices[run.steps - run.base] = (struct choice){options[index], index == 0};
    return options[index];
}

static void begin_turn(struct actor *actor)
{
    struct step *step = &run.step;

    run.stores_are_late = run.stores_waiting > 0;
    run.turn = actor;
    run.turn_yielded = false;
    step->needs[0] = turn_of(actor)->woken_by;
    step->needs[1] = turn_of(actor)->needs_fence ? buffer_last_flush(actor) : -1;
    step->footprint.gate = gate_place(actor);
    turn_of(actor)->last_step = run.steps - 1;
    turn_of(actor)->woken_by = -1;
    actor->version = run.path;
    actor->in_transit = turn_of(actor)->has_cpu = false;
    if (actor->is_idle) {
        actor->is_idle = false;
        idle_forget(actor);
    }
}

static void begin_step(struct option option)
{
    struct step *step = &run.step;
    struct actor *actor = run.actors[option.actor];

    run.steps++;
    run.path = hash64(run.path, option_id(option) << 4 | option.move);
    run.length++;
    run.preemptions += option.cost;
    if (option.cost > 0 && run.turn && run.turn != actor && turn_of(run.turn)->racy_site)
        run.racy_pause = turn_of(run.turn)->racy_site;
    step->option = option;
    step->actor = actor;
    step->site = actor->site;
    step->is_visible = option.move != MOVE_RUN;
    step->has_released = step->is_in_primitive = step->is_quiet_exit = false;
    step->yields = step->slices = step->footprint.count = 0;
    step->footprint.everything = option.move == MOVE_SETTLE;
    step->was_in_transit = option.move == MOVE_RUN && actor->in_transit;
    step->woken = NULL;
    step->joins = NULL;
    turn_of(actor)->passed_over = 0;
    if (option.move == MOVE_FLUSH) {
        step->needs[0] = step->needs[1] = buffer_oldest_step(actor);
        step->footprint.gate = 0;
    } else {
        begin_turn(actor);
    }
    tell(ACT_STEP_BEGINS, actor, 0);
}

void choice_end_step(void)
{
    if (!run.step.actor)
        return;
    run.step.footprint.everything |= run.strict_priorities; /* any wake-up may change who can run */
    tell(ACT_STEP_ENDS, run.step.actor, 0);
}

/* The threads of a process that is ending have nothing left to show, so they need no steps. */
static struct thread *find_doomed(void)
{
    if (run.is_disturbed)
        for_each_actor (actor)
            if (actor->thread && actor->thread->state == THREAD_RUNNABLE &&
                actor->thread->process->ending)
                return actor->thread;
    return NULL;
}

static void leave_thread(struct actor *actor, uintptr_t frame)
{
    actor->frame = frame;
    actor->version = run.path;
    if (actor->thread) {
        idle_end_step(actor);
        tell(ACT_PAUSES, actor, 0);
        ports_close(actor);
        buffer_hide(actor);
    }
    if (modelled_cpus() == 1 && (interrupts_off() & OFF_FOR_INTR_SAVE_MASK))
        explore_unlock(&all_cpus); /* others will run in spite of it */
}

struct thread *explore_pick(void)
{
    struct option option;

    if (explorer_enter())
        leave_thread(acting(), *(uintptr_t *)__builtin_frame_address(0));
    explore_port.next = NULL;
    struct thread *doomed = find_doomed();
    if (doomed)
        return doomed;
    do {
        choice_end_step();
        option = choose();
        begin_step(option);
        if (option.move == MOVE_TICK)
            clock_tick();
        else if (option.move == MOVE_FLUSH)
            buffer_flush(run.step.actor);
    } while (option.move == MOVE_TICK || option.move == MOVE_FLUSH);

    struct actor *actor = run.step.actor;
    if (option.move == MOVE_SETTLE)
        for_each_actor (other)
            order_hand_over(other, actor);
    run.oddities |= option.move == MOVE_SPURIOUS ? ODD_WAKE_UP : 0;
    if (option.move != MOVE_RUN)
        wait_claim(actor->thread->waiter, 0);
    else if (gate_is_set(actor))
        gate_pass(actor);
    actor->in_transit = false;
    return actor->thread;
}
