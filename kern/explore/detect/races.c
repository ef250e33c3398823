/* Data races: two uses of a byte conflict, and nothing puts them in order. */
#include <process.h>
#include <report.h>
#include <runtime.h>
#include <stdio.h>
#include <string.h>

static const char *verb(uint32_t kind)
{
    return kind & ACCESS_OBJECT ? "uses" : kind & ACCESS_WRITE ? "writes" : "reads";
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
    bool of_object = (kinds[0] | kinds[1]) & ACCESS_OBJECT;

    tell_act(ACT_RACE, act);
    report_begin(of_object ? FAILURE_MISUSE : FAILURE_RACE);
    int width = (int)(strlen(names[0]) > strlen(names[1]) ? strlen(names[0]) : strlen(names[1]));

    cprintf(of_object ? "misuse: " : "race: two threads use ");
    report_variable(current->process, act->address, of_object ? USER_OBJECT_SIZE : act->size);
    cprintf(of_object ? " is initialized, destroyed or overwritten while it may be in use\n"
                      : " with nothing to put them in order\n");
    for (int i = 0; i < 2; i++)
        print_use(names[i], width,
                  of_object && (kinds[i] & ACCESS_WRITE) ? "initializes, destroys or writes"
                                                         : verb(kinds[i]),
                  i == 0 ? act->rival->pc : act->pc);
    report_end_and_halt();
}

/* Inline assembly knows that it runs on x86, where a plain access to a lock's word is atomic. */
static void judge(const struct act *act)
{
    if (((act->rival->kind | act->how) & ACCESS_OBJECT) ||
        !(rule_holds(RULE_RACES_ALLOWED) || order_is_for_assembly(place_of((void *)act->address))))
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
