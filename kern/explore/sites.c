/* Under `--races allow`, an instruction that has been seen to race is treated as an atomic one from
 * then on. A token names such instructions by the order in which its run first meets them, which
 * unlike their addresses is the same in every build. The plan's keys:
 *
 *     racy        those numbers
 *     racy_pcs    or their addresses */
#include <console.h>
#include <plan.h>
#include <table.h>

enum { SITES_MAX = 8192 };

struct site {
    uintptr_t pc;
    bool is_racy;
    int schedule, order; /* the last run to meet it, and how many others that run had met */
};

static LASTING struct table numbers;
static LASTING struct site *sites;
static LASTING int met;
static LASTING const char *racy_orders;

static struct site *site_at(uintptr_t pc)
{
    bool is_new;
    struct site *site = &sites[table_add(&numbers, pc, &is_new)];

    if (is_new)
        *site = (struct site){.pc = pc};
    return site;
}

void site_set_racy(uintptr_t pc)
{
    site_at(pc)->is_racy = true;
}

void sites_start(const struct job *job)
{
    const char *pcs = plan_text(job, "racy_pcs");

    table_reserve(&numbers, SITES_MAX, "8,192 instructions that use memory");
    explore_reserve(&sites, SITES_MAX * sizeof *sites);
    table_empty(&numbers);
    racy_orders = plan_text(job, "racy");
    for (uint32_t pc; next_number(&pcs, &pc);)
        site_set_racy(pc);
}

void sites_begin_run(void)
{
    met = 0;
}

bool site_is_racy(uintptr_t pc)
{
    struct site *site = site_at(pc);

    if (site->schedule != search.schedules) {
        const char *orders = racy_orders;

        site->schedule = search.schedules;
        site->order = met++;
        for (uint32_t order; next_number(&orders, &order);)
            site->is_racy |= (int)order == site->order;
    }
    return site->is_racy;
}

void sites_mark(void)
{
    for (const struct site *site = sites; site < sites + numbers.count; site++)
        if (site->is_racy)
            mark("racy", "\"pc\":%u,\"order\":%d", site->pc,
                 site->schedule == search.schedules ? site->order : -1);
}
