#include <path.h>
#include <plan.h>
#include <report.h>
#include <stdio.h>

enum { BRANCHES_MAX = 1 << 22, FOOTPRINTS_MAX = 1 << 19, PARTS_PER_MACHINE = 256 };

LASTING struct node *path;
static LASTING struct branch *branch_pool;
static LASTING struct footprint *footprint_pool;
static LASTING int length, repeated; /* nodes; and how many of them this run has from the last */
static LASTING unsigned machine, machines;

static uint32_t trail; /* equal in two runs if they have done just the same */

static void extend_trail(const struct act *act)
{
    trail = hash32(trail, act->actor->index);
    for (int i = 0; i < run.step.footprint.count; i++)
        trail = hash32(trail, run.step.footprint.places[i]);
}
ON(ACT_STEP_ENDS, extend_trail);

void path_start(const struct job *job)
{
    explore_reserve(&path, (STATES_DEPTH_MAX + 1) * sizeof *path);
    explore_reserve(&branch_pool, BRANCHES_MAX * sizeof *branch_pool);
    explore_reserve(&footprint_pool, FOOTPRINTS_MAX * sizeof *footprint_pool);
    length = repeated = 0;
    if (job) {
        machine = (unsigned)plan_number(job, "machine", 0);
        machines = (unsigned)plan_number(job, "machines", 1);
    }
}

static NORETURN void report_divergence(void)
{
    search_ends_at_next_failure();
    report_begin(FAILURE_MISUSE);
    cprintf(
        "the program does not repeat itself: given the same choices, its step %d differed\n"
        "from the run before. Does it read the time-stamp counter, or a variable that it never\n"
        "set? No search of such a program can be trusted.\n",
        run.steps);
    report_end_and_halt();
}

int path_repeat(void)
{
    const struct node *node = &path[path_depth()];

    if (path_depth() >= length)
        return -1;
    if (node->trail != trail || node->count != option_count)
        report_divergence();
    return node->taken - node->branches;
}

bool path_is_common(const struct node *node)
{
    return machines > 1 && node->width < PARTS_PER_MACHINE * machines;
}

/* The trail cannot say whose a part is, for it has addresses that depend on earlier parts. */
static bool is_own_part(void)
{
    uint32_t hash = 0;

    for (int depth = 0; depth < length; depth++)
        hash = hash32(hash + 1, option_id(path[depth].taken->option));
    return hash / 16 % machines == machine;
}

static unsigned width_below(const struct node *node)
{
    unsigned ways = 0;

    for (int i = 0; path_is_common(node) && i < node->count; i++)
        ways += node->branches[i].state != UNWANTED;
    return path_is_common(node) ? node->width * ways : UINT32_MAX;
}

struct node *path_extend(void)
{
    struct node *node = &path[length], *parent = length > 0 ? node - 1 : NULL;
    struct branch *branches = parent ? parent->branches + parent->count : branch_pool;

    if (branches + option_count > branch_pool + BRANCHES_MAX)
        run_stop_at_limit("the memory for a search's path");
    node->width = parent ? width_below(parent) : 1;
    if (parent && path_is_common(parent) && !path_is_common(node) && !is_own_part())
        run_stop(STOP_REDUNDANT);
    length++;
    node->branches = branches;
    node->taken = NULL;
    node->count = option_count;
    node->trail = trail;
    node->footprints_end = parent ? parent->footprints_end : footprint_pool;
    for (int i = 0; i < node->count; i++)
        branches[i] = (struct branch){.option = options[i]};
    return node;
}

/* The other variants of a step come straight after it. */
static bool take_wanted(struct node *node)
{
    struct branch *end = node->branches + node->count, *next = node->taken ? node->taken + 1 : end;

    if (next == end || next->option.variant == 0 || next->state != WANTED)
        for (next = node->branches; next < end && next->state != WANTED;)
            next++;
    if (next == end)
        return false;
    next->state = DONE;
    node->taken = next;
    return true;
}

int path_take(struct node *node)
{
    if (!node->taken && !take_wanted(node))
        run_stop(STOP_REDUNDANT);
    return node->taken - node->branches;
}

struct node *path_step_done(void)
{
    if (path_depth() < repeated || path_depth() == 0)
        return NULL;
    struct node *node = &path[path_depth() - 1];

    if (node->footprints_end == footprint_pool + FOOTPRINTS_MAX)
        run_stop_at_limit("the memory for a search's path");
    *node->footprints_end = run.step.footprint;
    node->taken->footprint = node->footprints_end++;
    return node;
}

static bool is_same(struct option a, struct option b)
{
    return a.actor == b.actor && a.move == b.move && a.variant == b.variant;
}

void path_inherit_sleepers(struct node *node)
{
    const struct node *parent = node - 1;

    for (int i = 0; node > path && i < parent->count; i++) {
        const struct branch *old = &parent->branches[i];

        if (!old->footprint || lane_of(old->option) == lane_of(parent->taken->option) ||
            footprints_conflict(old->footprint, parent->taken->footprint))
            continue;
        for (struct branch *new = node->branches; new < node->branches + node->count; new ++) {
            if (is_same(new->option, old->option)) {
                new->is_asleep = true;
                new->footprint = old->footprint;
            }
        }
    }
}

void path_want_all(struct node *node)
{
    for (struct branch *branch = node->branches; branch < node->branches + node->count; branch++) {
        if (branch->is_asleep)
            continue;
        branch->state = WANTED;
        if (!node->taken && branch->option.move == MOVE_RUN &&
            run.actors[branch->option.actor]->in_transit) {
            branch->state = DONE;
            node->taken = branch;
        }
    }
}

/* Whether every way in which the lane's step can go has been tried, and touches nothing. */
static bool touches_nothing(const struct node *node, int lane)
{
    for (const struct branch *each = node->branches; each < node->branches + node->count; each++)
        if (lane_of(each->option) == lane && (each->state != DONE || !each->is_private))
            return false;
    return true;
}

bool path_drop_alternatives(struct node *node)
{
    node->taken->is_private = run.step.was_in_transit && run.step.footprint.count == 0 &&
                              !run.step.footprint.everything && !run.turn_yielded;
    if (!touches_nothing(node, lane_of(run.step.option)))
        return false;
    for (int i = 0; i < node->count; i++)
        if (node->branches[i].state == WANTED)
            node->branches[i].state = UNWANTED;
    return true;
}

bool path_backtrack(void)
{
    if (run.base >= 0 && path_depth() < repeated && !coverage.limit)
        report_divergence(); /* it ended before the branch that it was to take */
    while (length > 0 && !take_wanted(&path[length - 1]))
        length--;
    repeated = length;
    steering.repeats = run.base + (length > 0 ? length - 1 : 0);
    return length > 0;
}
