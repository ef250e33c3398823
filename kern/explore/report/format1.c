/* All that the kernel does for a token of format 1. Its steps were counted in a program that gcc's
 * own hooks watched, with time slices of so many accesses, and before several detectors existed. */
#include <backtrace.h>
#include <hangs.h>
#include <inside.h>
#include <process.h>
#include <search.h>

enum {
    SLICE_EVENTS = 4000, /* accesses and calls */
    SLICE_LENGTH = 200,
    EVENTS_PER_OUTPUT = 20,
    UPDATES = ACCESS_READ | ACCESS_WRITE,
    ORDERS = ACCESS_ACQUIRE | ACCESS_RELEASE | ACCESS_SEQ_CST,
};

static int events; /* of the present step */

static bool is_on(void)
{
    return rule_holds(RULE_FORMAT_1);
}

static void translate_rules(const struct act *act)
{
    (void)act;
    if (is_on())
        rules |=
            RULE_TIMED | RULE_NO_LIFETIMES | RULE_WORD_ORDER | RULE_SLOW_IDLE | RULE_UNSEEN_ENDS;
}
ON(ACT_JOB, translate_rules);

static void count_event(void)
{
    if (++events < SLICE_EVENTS || !can_be_preempted())
        return;
    run.length += SLICE_LENGTH;
    run.turn_yielded = true;
    switch_out();
}

static void access(struct actor *actor, uint32_t kind, uintptr_t address, size_t size, uintptr_t pc)
{
    bool atomic = (kind & ACCESS_ATOMIC) || (rule_holds(RULE_RACY_SITES) && site_is_racy(pc));
    bool may_be_idle = idle_is_logging(actor) || events > SLICE_EVENTS - 500;

    count_event();
    if (atomic)
        access_atomic(actor, (kind & UPDATES) | ACCESS_ATOMIC | ORDERS, address, size, pc, NULL);
    else if (may_be_idle && pc_is_in_program(current, pc))
        arrive(actor, false, pc, address);
    if (!atomic && !(run.is_disturbed && current->process->ending))
        access_plain(actor, kind & UPDATES, address, size, pc, NULL);
}

static void read_entry(struct actor *actor, const struct log_entry *entry, bool is_due)
{
    size_t size = size_in(entry->kind);

    if ((entry->kind & (ACCESS_LIBRARY | ENTRY_MASK)) ||
        access_will_fault(entry->address, size, is_due))
        return;
    if (is_due) {
        access(actor, entry->kind, entry->address, size, entry->pc);
    } else {
        count_event();
        access_plain(actor, entry->kind, entry->address, size, entry->pc, &entry->value);
    }
}

/* Only a loop that made no access at all was found by its fuel. */
static void refuel(struct actor *actor)
{
    static int last_step, last_events;

    if (last_step == run.steps && last_events == events && can_be_preempted()) {
        tell_words(actor, "loops for ever");
        idle_forget(actor);
        actor->is_idle = true;
        switch_out();
    }
    last_step = run.steps;
    last_events = events;
}

static uintptr_t serve(struct actor *actor, int request, uintptr_t address, uint32_t kind,
                       uintptr_t pc, uintptr_t extra)
{
    if (request == REQUEST_REFUEL)
        refuel(actor);
    else if (request == REQUEST_FORMAT_1)
        access(actor, kind, address, extra, pc);
    else if (request != REQUEST_ATOMIC)
        return port_serve(actor, request, address, kind, pc, extra);
    else if (!(kind & ENTRY_MASK))
        access(actor, kind, address, size_in(kind), pc);
    return 0;
}

static void take_over_ports(const struct act *act)
{
    (void)act;
    port_reader = (struct port_reader){read_entry, serve, .system_call = count_event};
}
ON(ACT_RUN, take_over_ports, .is_wanted = is_on);

static void tell_library(const struct act *act)
{
    port_of(act->actor)->is_format_1 = true;
}
ON(ACT_ATTACHES, tell_library, .is_wanted = is_on);

static void begin_step(const struct act *act)
{
    (void)act;
    events = 0;
}
ON(ACT_STEP_BEGINS, begin_step, .is_wanted = is_on);

static void count_output(const struct act *act)
{
    (void)act;
    events += EVENTS_PER_OUTPUT;
}
ON(ACT_OUTPUT, count_output, .is_wanted = is_on);

/* Such a token may hold a guess that the run is a livelock. */
static void check_guess(const struct act *act)
{
    (void)act;
    if (lasso.kind != FAILURE_NONE && run.length >= LENGTH_MAX)
        hang_report_livelock("other schedules of this program end soon, but this one goes on and "
                             "on (if it has that much to do, give it less: 100,000 steps are "
                             "followed)");
}
ON(ACT_CHOICE, check_guess, .is_wanted = is_on);
