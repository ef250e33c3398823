/* Every schedule, with dynamic partial-order reduction: source sets and sleep sets.
 *
 * A node starts with one wanted branch. When two steps of a run conflict and nothing else orders
 * them, the other order must be tried too, so the earlier step's node gains a branch that leads to
 * it. A branch that is done falls asleep for its siblings' runs until a conflicting step is taken,
 * because until then taking it would only repeat what has been seen. */
#include <path.h>

/* For each step: for each actor, the number (from 1) of its latest step that comes before. */
static LASTING uint16_t (*step_clocks)[ACTORS_MAX];
static LASTING uint16_t *step_widths; /* how many actors there were */

static void start(const struct job *job)
{
    (void)job;
    explore_reserve(&step_clocks, DEPTH_MAX * sizeof *step_clocks);
    explore_reserve(&step_widths, DEPTH_MAX * sizeof *step_widths);
    path_start();
}

static int actor_of(int step)
{
    return path[step].taken->option.actor;
}

static bool comes_before(int earlier, int later)
{
    int actor = actor_of(earlier);

    return actor < step_widths[later] && step_clocks[later][actor] > earlier;
}

static void order_after(int earlier, int later)
{
    for (int actor = 0; actor < step_widths[earlier]; actor++)
        if (step_clocks[earlier][actor] > step_clocks[later][actor])
            step_clocks[later][actor] = step_clocks[earlier][actor];
}

static struct branch *branch_of(struct node *node, int actor)
{
    for (struct branch *branch = node->branches; branch < node->branches + node->count; branch++)
        if (branch->option.actor == actor)
            return branch;
    return NULL;
}

static void want(struct branch *branch)
{
    if (branch->state == UNWANTED && !branch->is_asleep)
        branch->state = WANTED;
}

/* Makes sure that some run takes `later` without `earlier` before it. Such a run starts with one of
 * the steps in between that do not depend on `earlier`, or on each other. */
static void reverse(int earlier, int later)
{
    struct node *node = &path[earlier];
    struct branch *candidate = NULL;
    int firsts[ACTORS_MAX], count = 0; /* each actor's first step among those */
    bool only_the_clock = true;

    for (int step = earlier + 1; step <= later; step++) {
        bool can_start = true, is_first = true;

        if (step < later && comes_before(earlier, step))
            continue;
        for (int i = 0; i < count; i++) {
            can_start &= !comes_before(firsts[i], step);
            is_first &= actor_of(firsts[i]) != actor_of(step);
        }
        if (is_first)
            firsts[count++] = step;
        if (!can_start)
            continue;
        struct branch *branch = branch_of(node, actor_of(step));
        only_the_clock &= actor_of(step) == CLOCK;
        if (!branch || branch->option.move != path[step].taken->option.move)
            continue;
        if (branch->state != UNWANTED || branch->is_asleep)
            return;
        candidate = candidate ? candidate : branch;
    }
    if (candidate)
        want(candidate);
    /* None could move there. For the clock that means `earlier` set its deadline, and there is no
     * other order. For a thread we cannot tell who would have let it go. */
    for (int i = 0; !candidate && !only_the_clock && i < node->count; i++)
        want(&node->branches[i]);
}

static void step_done(void)
{
    int step = run.steps - 1, actor = run.last->index;

    if (!path_step_is_new())
        return;
    path[step].taken->footprint = run.footprint;
    step_widths[step] = run.actor_count;
    for (int i = 0; i < run.actor_count; i++)
        step_clocks[step][i] = 0;
    /* First what had to come before, whatever the schedule. */
    for (int earlier = step - 1; earlier >= 0; earlier--) {
        bool is_needed = actor_of(earlier) == actor || earlier == run.last_woken_by ||
                         (run.last_settled && actor_of(earlier) != CLOCK);

        if (is_needed && !comes_before(earlier, step))
            order_after(earlier, step);
    }
    for (int earlier = step - 1; earlier >= 0; earlier--) {
        if (!comes_before(earlier, step) &&
            footprints_conflict(&path[earlier].taken->footprint, &run.footprint)) {
            reverse(earlier, step);
            order_after(earlier, step);
        }
    }
    step_clocks[step][actor] = step + 1;
}

/* An option that the last step took away will never show up in this run to be reversed. */
static void want_lost_options(struct node *node, bool run_is_over)
{
    for (struct branch *branch = node->branches; branch < node->branches + node->count; branch++) {
        int index = run_is_over ? -1 : choice_find(branch->option.actor);

        if (index < 0 || run.options[index].move != branch->option.move ||
            branch->option.move == MOVE_SPURIOUS ||
            (branch->option.move == MOVE_TICK && footprint_has(&node->taken->footprint, &run.now)))
            want(branch);
    }
}

static void inherit_sleepers(struct node *parent, struct node *node)
{
    for (struct branch *old = parent->branches; old < parent->branches + parent->count; old++) {
        struct branch *branch = branch_of(node, old->option.actor);

        if (branch && old != parent->taken && (old->is_asleep || old->state == DONE) &&
            !footprints_conflict(&old->footprint, &parent->taken->footprint)) {
            branch->is_asleep = true;
            branch->footprint = old->footprint;
        }
    }
}

static int choose(void)
{
    int index = path_repeat();

    if (index >= 0)
        return index;
    if (search.forced) /* this search can no longer keep its promise */
        run_stop(STOP_REDUNDANT);
    struct node *node = path_extend();
    if (node > path) {
        want_lost_options(node - 1, false);
        inherit_sleepers(node - 1, node);
    }
    for (int i = 0; i < node->count && index < 0; i++) {
        want(&node->branches[i]);
        index = path_take(node);
    }
    if (index < 0)
        run_stop(STOP_REDUNDANT);
    return index;
}

static bool next_run(void)
{
    if (search.too_deep || search.forced || search.limit)
        return false;
    if (run.option_count == 0 && run.steps > 0)
        want_lost_options(&path[run.steps - 1], true);
    search.exhausted = !path_backtrack();
    return !search.exhausted;
}

const struct strategy complete_search = {.name = "complete",
                                         .start = start,
                                         .choose = choose,
                                         .step_done = step_done,
                                         .next_run = next_run};
