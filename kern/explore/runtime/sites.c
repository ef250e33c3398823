/* An instruction that has been seen to race, where that is allowed, is treated as an atomic one
 * from then on. A token names such instructions by the order in which its run first meets them,
 * which unlike their addresses is the same in every build. The plan's keys:
 *
 *     racy        those numbers
 *     racy_pcs    or their addresses */
#include <inside.h>
#include <plan.h>

enum { RACY_MAX = 4096 };

/* In a site's cell. */
enum { IS_MET = 1, IS_RACY = 2 };

static LASTING uintptr_t racy[RACY_MAX];
static LASTING int racy_count;
static LASTING const char *racy_orders;
static LASTING int orders[RACY_MAX]; /* for each of `racy`, if the present run has met it */
static uint32_t is_met[RACY_MAX / 32];
static int met_count;

static int find(uintptr_t pc)
{
    int index = 0;

    while (index < racy_count && racy[index] != pc)
        index++;
    return index;
}

bool site_is_known(uintptr_t pc)
{
    return find(pc) < racy_count;
}

bool site_set_racy(uintptr_t pc)
{
    if (site_is_known(pc))
        return false;
    if (racy_count == RACY_MAX)
        run_stop_at_limit("4,096 instructions that race");
    racy[racy_count++] = pc;
    return true;
}

static void read_plan(const struct act *act)
{
    const char *pcs = plan_text(act->job, "racy_pcs");

    racy_count = 0;
    racy_orders = plan_text(act->job, "racy");
    for (uint32_t pc; next_number(&pcs, &pc);)
        site_set_racy(pc);
    if (racy_count > 0)
        rules |= RULE_RACY_SITES;
}
ON(ACT_JOB, read_plan);

void sites_settle(void)
{
    racy_orders = NULL;
}

static uintptr_t meet(uintptr_t pc)
{
    const char *named = racy_orders;
    int order = met_count++;

    for (uint32_t wanted; next_number(&named, &wanted);)
        if ((int)wanted == order)
            site_set_racy(pc);
    int index = find(pc);
    if (index == racy_count)
        return IS_MET;
    is_met[index / 32] |= 1U << index % 32;
    orders[index] = order;
    return IS_MET | IS_RACY;
}

bool site_is_racy(uintptr_t pc)
{
    uintptr_t *cell = shadow_cell(PLANE_SITES, place_of((void *)pc));

    if (!*cell)
        *cell = meet(pc);
    return *cell & IS_RACY;
}

uintptr_t site_at(int index, int *order)
{
    if (index >= racy_count)
        return 0;
    *order = is_met[index / 32] >> index % 32 & 1 ? orders[index] : -1;
    return racy[index];
}
