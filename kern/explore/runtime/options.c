/* Who could take the next step. */
#include <inside.h>
#include <process.h>
#include <wait.h>

/* Fairness: an actor that has been passed over for this long must be chosen. */
enum { PATIENCE = 512, PATIENCE_PER_RIVAL = 64, YIELD_WEIGHT = 64 };

LASTING struct option options[OPTIONS_MAX];
LASTING int option_count;

static bool expects_spurious;

void options_expect_spurious(void)
{
    expects_spurious = true;
}

int option_find(int id)
{
    for (int i = 0; i < option_count; i++)
        if (option_id(options[i]) == id)
            return i;
    return -1;
}

static void offer(const struct actor *actor, enum move move, int variant, int cost)
{
    if (option_count < OPTIONS_MAX)
        options[option_count++] = (struct option){actor->index, variant, move, cost};
}

static bool can_run(struct actor *actor)
{
    if (!actor->thread || (turn_of(actor)->needs_fence && buffer_count(actor) > 0) ||
        (actor->is_idle && !idle_may_go_on(actor)))
        return false;
    return gate_is_set(actor) ? gate_is_open(actor) : actor->thread->state == THREAD_RUNNABLE;
}

static int highest_priority(void)
{
    int highest = PRIORITY_MIN;

    for_each_actor (actor)
        if (can_run(actor) && actor->thread->priority > highest)
            highest = actor->thread->priority;
    return highest;
}

/* A thread that has interrupts off keeps its CPU. */
static bool has_free_cpu(void)
{
    int free = modelled_cpus();

    if (free > 1)
        for_each_actor (actor)
            free -= turn_of(actor)->has_cpu;
    return free > 0;
}

/* Round robin from the last to run, which comes first unless it has yielded. Leaving a thread that
 * could go on is a preemption, and so is staying with one that has yielded. */
static void offer_threads(bool cpu_is_free)
{
    int lowest = run.strict_priorities ? highest_priority() : PRIORITY_MIN;
    int index = run.turn ? run.turn->index + run.turn_yielded : CLOCK;
    int flushes = option_count; /* that are due */
    bool turn_goes_on = false;

    for (int left = run.actor_count; left > 0; left--, index++) {
        struct actor *actor = run.actors[index < run.actor_count ? index : (index = CLOCK)];

        if (!can_run(actor) ||
            (!turn_of(actor)->has_cpu && (!cpu_is_free || actor->thread->priority < lowest)))
            continue;
        int cost = (flushes > 0) + (actor == run.turn ? option_count > flushes : turn_goes_on);
        for (int variant = 0, count = gate_variants(actor); variant < count; variant++)
            offer(actor, MOVE_RUN, variant, cost + (variant > 0));
        turn_goes_on |= actor == run.turn && !run.turn_yielded;
    }
}

static void offer_flushes(void)
{
    for_each_actor (actor)
        if (buffer_count(actor) > 0)
            offer(actor, MOVE_FLUSH, 0, option_count > 0);
}

void options_list(void)
{
    bool cpu_is_free = has_free_cpu();

    option_count = 0;
    if (run.stores_waiting > 0 && !run.stores_are_late)
        offer_flushes();
    offer_threads(cpu_is_free);
    if (run.stores_waiting > 0 && run.stores_are_late)
        offer_flushes();
    if (option_count == 0 && thread_settler())
        offer(thread_settler()->actor, MOVE_SETTLE, 0, 0);
    if (cpu_is_free && clock_can_tick() && (option_count == 0 || !clock_is_last_resort()))
        offer(run.actors[CLOCK], MOVE_TICK, 0, option_count > 0);
}

static void enforce_fairness(void)
{
    struct option *neediest = options;

    for (struct option *option = options; option < options + option_count; option++) {
        struct actor *actor = run.actors[option->actor];

        if (option->variant > 0)
            continue;
        turn_of(actor)->passed_over += run.turn_yielded ? YIELD_WEIGHT : 1;
        if (turn_of(actor)->passed_over > turn_of(run.actors[neediest->actor])->passed_over ||
            (option->move == MOVE_FLUSH && option->actor == neediest->actor))
            neediest = option;
    }
    if (turn_of(run.actors[neediest->actor])->passed_over <
        PATIENCE + PATIENCE_PER_RIVAL * option_count)
        return;
    options[0] = *neediest;
    options[0].cost = 0;
    option_count = 1;
    run.was_forced |= !run.has_one_way;
}

/* One spurious wake-up a run is enough to show a missing loop, and keeps the search finite. */
static void offer_spurious_wake_ups(void)
{
    for_each_actor (actor) {
        const struct waiter *waiter = actor->thread ? actor->thread->waiter : NULL;

        if (waiter && (waiter->timeout.flags & WAIT_SPURIOUS))
            offer(actor, MOVE_SPURIOUS, 0, 1);
    }
}

void options_complete(void)
{
    if (option_count == 0)
        return;
    if (options[option_count - 1].move != MOVE_TICK)
        turn_of(run.actors[CLOCK])->passed_over = 0;
    if (option_count > 1 && !rule_holds(RULE_WHOLE_STATES))
        enforce_fairness();
    if (run.has_one_way)
        option_count = 1;
    else if (expects_spurious && !(run.oddities & ODD_WAKE_UP) && !rule_holds(RULE_IN_ORDER) &&
             has_free_cpu())
        offer_spurious_wake_ups();
}
