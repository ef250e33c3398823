/* Data races: two uses of a byte conflict, and nothing puts them in order. */
#include <process.h>
#include <report.h>
#include <runtime.h>
#include <stdio.h>
#include <string.h>

/* The race that is being reported. */
static uintptr_t sites[2];

static const char *verb(uint32_t kind)
{
    return kind & ACCESS_OBJECT ? "uses" : kind & ACCESS_WRITE ? "writes" : "reads";
}

/* What the write at `pc` does to a synchronization object. Only a followed program says. */
static const char *renewal(uintptr_t pc, bool is_past)
{
    int node = facts_node_after(pc);

    if (node < 0)
        return is_past ? "initialized, destroyed or overwritten"
                       : "initializes, destroys or writes";
    if (facts.flags[node] & NODE_MAKES)
        return is_past ? "initialized" : "initializes";
    if (facts.flags[node] & NODE_DESTROYS)
        return is_past ? "destroyed" : "destroys";
    return is_past ? "overwritten" : "overwrites";
}

static void print_use(const char *name, int name_width, const char *words, uintptr_t pc)
{
    cprintf("  %-*s  %s it", name_width, name, words);
    report_site(current->process, pc);
    cprintf("\n");
}

static NORETURN void report_race(const struct act *act)
{
    const char *names[] = {actor_name(run.actors[act->rival->actor]), current->name};
    uint32_t kinds[] = {act->rival->kind, act->how};
    uintptr_t pcs[] = {act->rival->pc, act->pc};
    bool of_object = (kinds[0] | kinds[1]) & ACCESS_OBJECT;

    for (int i = 0; i < 2; i++)
        sites[i] = of_object || (kinds[i] & ACCESS_ATOMIC) ? 0 : pcs[i];
    run_fails_at(act->rival->pc + act->pc);
    tell_act(ACT_RACE, act);
    report_begin(of_object ? FAILURE_MISUSE : FAILURE_RACE);
    int width = (int)(strlen(names[0]) > strlen(names[1]) ? strlen(names[0]) : strlen(names[1]));

    cprintf(of_object ? "misuse: " : "race: two threads use ");
    report_variable(current->process, act->address, of_object ? USER_OBJECT_SIZE : act->size);
    if (of_object)
        cprintf(" is %s while it may be in use\n", renewal(pcs[!(kinds[0] & ACCESS_WRITE)], true));
    else
        cprintf(" with nothing to put them in order\n");
    for (int i = 0; i < 2; i++)
        print_use(names[i], width,
                  of_object && (kinds[i] & ACCESS_WRITE) ? renewal(pcs[i], false) : verb(kinds[i]),
                  pcs[i]);
    report_end_and_halt();
}

/* Inline assembly knows that it runs on x86, where a plain access to a lock's word is atomic. */
static void judge(const struct act *act)
{
    bool is_told = rule_holds(RULE_RACES_PASSED) &&
                   ((act->rival->kind & ACCESS_ATOMIC) || site_is_known(act->rival->pc)) &&
                   ((act->how & ACCESS_ATOMIC) || site_is_known(act->pc));

    if (((act->rival->kind | act->how) & ACCESS_OBJECT) ||
        !(rule_holds(RULE_RACES_ALLOWED) || is_told ||
          order_is_for_assembly(place_of((void *)act->address))))
        report_race(act);
    if (steering.rules_are_fixed) /* the token has said which accesses are scheduling points */
        return;
    bool is_new = !(act->rival->kind & ACCESS_ATOMIC) && site_set_racy(act->rival->pc);
    if ((!(act->how & ACCESS_ATOMIC) && site_set_racy(act->pc)) || is_new)
        run_change_rules(RULE_RACY_SITES, 0);
    caveat("a racing access by a system call, or under a lock of the C library, was tried in only "
           "one order");
}
ON(ACT_CONFLICT, judge);

/* From now on the two accesses can be interleaved, to see what else goes wrong. */
static void pass_race(const struct act *act)
{
    bool is_new = sites[0] && site_set_racy(sites[0]);

    (void)act;
    if ((sites[1] && site_set_racy(sites[1])) || is_new)
        run_change_rules(RULE_RACY_SITES | RULE_RACES_PASSED, 0);
}
ON(ACT_GOES_ON, pass_race);

static void report_early_end(const struct act *act)
{
    const struct use *use = act->rival;

    report_begin(FAILURE_FAULT);
    cprintf("fault: %s %s", current->name, act->words);
    report_site(current->process, act->pc);
    cprintf(" that another thread may still be using: nothing puts them in order\n");
    print_use(actor_name(run.actors[use->actor]), 0,
              use->kind & ACCESS_OBJECT ? "uses a synchronization object in" : verb(use->kind),
              use->pc);
    report_end_and_halt();
}
ON(ACT_GIVES_UP, report_early_end);

/* Two states can then be alike but for who is known to have seen what. */
static void doubt_weak_order(const struct act *act)
{
    bool is_relaxed = ((act->how & ACCESS_READ) && !(act->how & ACCESS_ACQUIRE)) ||
                      ((act->how & ACCESS_WRITE) && !(act->how & ACCESS_RELEASE));

    if (is_relaxed && rule_holds(RULE_WHOLE_STATES) && run_has_threads())
        caveat("the search that remembers states can miss a race that only a relaxed atomic "
               "operation allows");
}
ON(ACT_ATOMIC, doubt_weak_order);
ON(ACT_BUFFERS, doubt_weak_order);
