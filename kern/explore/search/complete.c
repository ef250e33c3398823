/* Every schedule, with dynamic partial-order reduction: source sets and sleep sets.
 *
 * A node starts with one wanted branch. When two steps of a run conflict and nothing else orders
 * them, the other order must be tried too, so the earlier step's node gains a branch that leads to
 * it. A step that waited at a gate cannot come before one that found the gate closed, such as an
 * unlock; its rival is the step that closed it. */
#include <path.h>
#include <string.h>

enum { LANES_MAX = 256 };

/* For each step: for each lane, the number (from 1) of its latest step that comes before. */
static LASTING uint16_t (*step_clocks)[LANES_MAX];
static LASTING uint16_t *widths; /* how many lanes there were */
static LASTING struct option *taken;
static LASTING uint32_t *signatures; /* a bit for each place in the footprint, for a quick no */
static LASTING bool has_flushes;     /* until then only every other lane is in use */

static void start(const struct job *job)
{
    explore_reserve(&step_clocks, (DEPTH_MAX + 2) * sizeof *step_clocks);
    explore_reserve(&widths, (DEPTH_MAX + 2) * sizeof *widths);
    explore_reserve(&taken, (DEPTH_MAX + 2) * sizeof *taken);
    explore_reserve(&signatures, (DEPTH_MAX + 2) * sizeof *signatures);
    has_flushes = false;
    path_start(job);
}

ALWAYS_INLINE bool comes_before(int earlier, int later)
{
    int lane = lane_of(taken[earlier]);

    return lane < widths[later] && step_clocks[later][lane] > earlier;
}

static void order_after(int earlier, int later)
{
    const uint16_t *from = step_clocks[earlier], *end = from + widths[earlier];
    uint16_t *into = step_clocks[later];

    for (int stride = has_flushes ? 1 : 2; from < end; from += stride, into += stride)
        if (*from > *into)
            *into = *from;
}

static void want(struct branch *branch)
{
    if (branch->state == UNWANTED && !branch->is_asleep)
        branch->state = WANTED;
}

/* Wants all the variants of a move. */
static void want_move(struct node *node, struct option option)
{
    for (struct branch *branch = node->branches; branch < node->branches + node->count; branch++)
        if (branch->option.actor == option.actor && branch->option.move == option.move)
            want(branch);
}

enum standing { ABSENT, UNTRIED, COVERED };

static enum standing standing_of(const struct node *node, struct option option)
{
    enum standing standing = ABSENT;

    for (const struct branch *branch = node->branches; branch < node->branches + node->count;
         branch++) {
        if (branch->option.actor != option.actor || branch->option.move != option.move)
            continue;
        if (branch->state == UNWANTED && !branch->is_asleep)
            return UNTRIED;
        standing = COVERED;
    }
    return standing;
}

/* Makes sure that some run takes `later` without `earlier` before it. Such a run starts with one of
 * the steps in between that do not depend on `earlier`, or on each other. */
static void reverse(int earlier, int later)
{
    struct node *node = &path[earlier];
    int firsts[LANES_MAX], count = 0; /* each lane's first step among those */
    int candidate = -1;
    bool only_the_clock = true;

    for (int step = earlier + 1; step <= later; step++) {
        bool can_start = true, is_first = true;

        if (step < later && comes_before(earlier, step))
            continue;
        for (int i = 0; i < count; i++) {
            can_start &= !comes_before(firsts[i], step);
            is_first &= lane_of(taken[firsts[i]]) != lane_of(taken[step]);
        }
        if (is_first)
            firsts[count++] = step;
        if (!can_start)
            continue;
        only_the_clock &= taken[step].actor == CLOCK;
        enum standing standing = standing_of(node, taken[step]);
        if (standing == COVERED)
            return;
        if (standing == UNTRIED && candidate < 0)
            candidate = step;
    }
    if (candidate >= 0)
        want_move(node, taken[candidate]);
    /* None could move there. For the clock that means `earlier` set its deadline, and there is no
     * other order. For a thread we cannot tell who would have let it go. */
    for (int i = 0; candidate < 0 && !only_the_clock && i < node->count; i++)
        want(&node->branches[i]);
}

/* Finds what the step comes after, and reverses each conflict that could have gone the other way.
 * `needs` are two steps, counted from the start of the run, that had to come first. */
static void analyse(int step, struct option option, const struct footprint *footprint,
                    const int *needs)
{
    uint32_t signature = footprint->everything ? ~0U : 0;
    int previous = step - 1;
    bool has_waited = false;

    for (int i = 0; i < footprint->count; i++)
        signature |= 1U << hash32(0, footprint->places[i] & ~PLACE_FLAGS) % 32;
    signatures[step] = signature ? signature : 1;
    has_flushes |= option.move == MOVE_FLUSH;
    taken[step] = option;
    widths[step] = 2 * run.actor_count;
    memset(step_clocks[step], 0, widths[step] * sizeof **step_clocks);
    while (previous >= 0 && lane_of(taken[previous]) != lane_of(option))
        previous--;
    for (int i = 0; i < 3; i++) {
        int needed = i < 2 ? needs[i] - run.base : previous;

        if (needed >= 0 && needed < step)
            order_after(needed, step);
    }
    for (int earlier = 0; option.move == MOVE_SETTLE && earlier < step; earlier++)
        if (taken[earlier].actor != CLOCK)
            order_after(earlier, step);
    for (int earlier = step - 1; earlier >= 0; earlier--) {
        if (!(signatures[earlier] & signatures[step]) || comes_before(earlier, step))
            continue;
        const struct footprint *other = path[earlier].taken->footprint;

        if (!footprints_conflict(other, footprint))
            continue;
        if (footprint->gate && (footprint_find(other, footprint->gate) & PLACE_WAS_CLOSED)) {
            has_waited = true;
        } else {
            reverse(earlier, step);
            order_after(earlier, step);
        }
    }
    for (int earlier = step - 1; has_waited && earlier >= 0; earlier--)
        if ((signatures[earlier] & signature) && !comes_before(earlier, step) &&
            footprints_conflict(path[earlier].taken->footprint, footprint))
            order_after(earlier, step);
    step_clocks[step][lane_of(option)] = step + 1;
}

/* A thread that has come to a closed gate may never pass it in this run. */
static void analyse_wait(int step, const struct actor *actor)
{
    uintptr_t gate = gate_place(actor);
    struct footprint footprint = {.count = 1, .gate = gate, .places = {gate | PLACE_CHANGED}};

    analyse(step, (struct option){.actor = actor->index}, &footprint, (int[]){-1, -1});
}

static void step_done(void)
{
    struct node *node = path_step_done();
    const struct actor *actor = run.step.actor;

    if (!node)
        return;
    if (2 * run.actor_count > LANES_MAX)
        run_stop_at_limit("127 threads in a search of every schedule");
    if (path_is_common(node))
        path_drop_alternatives(node);
    analyse(node - path, run.step.option, &run.step.footprint, run.step.needs);
    if (run.step.option.move != MOVE_FLUSH && actor->thread && gate_place(actor) &&
        !gate_is_open(actor))
        analyse_wait(node - path + 1, actor);
}

/* An option that the last step took away will never show up in this run to be reversed. */
static void want_lost_options(struct node *node, bool run_is_over)
{
    for (struct branch *branch = node->branches; branch < node->branches + node->count; branch++) {
        int index = run_is_over ? -1 : option_find(option_id(branch->option));

        if (lane_of(branch->option) == lane_of(node->taken->option))
            continue;
        if (index < 0 || options[index].move != branch->option.move ||
            branch->option.move == MOVE_SPURIOUS ||
            (branch->option.move == MOVE_TICK &&
             (node->taken->footprint->everything ||
              footprint_find(node->taken->footprint, place_of(&run.now)))))
            want_move(node, branch->option);
    }
}

static int choose(void)
{
    int index = path_repeat();

    if (index >= 0)
        return index;
    if (run.was_forced) /* this search can no longer keep its promise */
        run_stop(STOP_REDUNDANT);
    if (path_depth() > 0 && !path_is_common(&path[path_depth() - 1]))
        want_lost_options(&path[path_depth() - 1], false);
    struct node *node = path_extend();

    path_inherit_sleepers(node);
    if (path_is_common(node))
        path_want_all(node);
    for (int i = 0; i < node->count && !path_is_common(node); i++) {
        if (!node->branches[i].is_asleep) {
            want_move(node, node->branches[i].option);
            break;
        }
    }
    return path_take(node);
}

static bool next_run(enum stop why)
{
    (void)why;
    if (coverage.too_deep || coverage.forced || coverage.limit)
        return false;
    if (option_count == 0 && run.base >= 0 && path_depth() > 0)
        want_lost_options(&path[path_depth() - 1], true);
    coverage.exhausted = !path_backtrack();
    return !coverage.exhausted;
}

SEARCH(complete, .reductions = RULE_EARLY_RELEASE | RULE_GATHERS, .start = start, .choose = choose,
       .step_done = step_done, .next_run = next_run);
