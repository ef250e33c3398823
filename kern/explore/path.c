#include <path.h>
#include <report.h>
#include <stdio.h>

enum { BRANCHES_MAX = 1 << 16 };

LASTING struct node *path;

static LASTING struct branch *pool;
static LASTING int length, repeated; /* nodes; and how many of them this run has from the last */

void path_start(void)
{
    explore_reserve(&path, DEPTH_MAX * sizeof *path);
    explore_reserve(&pool, BRANCHES_MAX * sizeof *pool);
    length = repeated = 0;
}

static NORETURN void report_divergence(void)
{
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
    const struct node *node = &path[run.steps];

    if (run.steps >= length)
        return -1;
    if (node->trail != run.trail || node->count != run.option_count)
        report_divergence();
    return node->taken - node->branches;
}

bool path_step_is_new(void)
{
    return run.steps >= repeated;
}

struct node *path_extend(void)
{
    struct node *node = &path[length];
    struct branch *branches = length > 0 ? node[-1].branches + node[-1].count : pool;

    if (branches + run.option_count > pool + BRANCHES_MAX)
        run_stop_at_limit("the memory for a search's path");
    length++;
    *node = (struct node){.branches = branches, .count = run.option_count, .trail = run.trail};
    for (int i = 0; i < node->count; i++) {
        branches[i].option = run.options[i];
        branches[i].state = UNWANTED;
        branches[i].is_asleep = false;
    }
    return node;
}

int path_take(struct node *node)
{
    for (int i = 0; i < node->count; i++) {
        if (node->branches[i].state == WANTED) {
            node->taken = &node->branches[i];
            node->taken->state = DONE;
            return i;
        }
    }
    return -1;
}

bool path_backtrack(void)
{
    if (run.steps < repeated && !search.limit) /* it ended before the branch that it was to take */
        report_divergence();
    while (length > 0 && path_take(&path[length - 1]) < 0)
        length--;
    repeated = length;
    return length > 0;
}
