/* A thread that joins several of one kind, or waits for its children, seldom does anything else
 * until it has them all. Then it may as well begin only when all have ended. That spares the
 * schedules which differ in how far it has got, and it hides which of them was which.
 *
 * So under RULE_GATHERS the thread stops at a gate until then. If it turns out to do something else
 * on the way, or to be needed sooner, the search starts again without the rule. Threads are of one
 * kind if they began in the same function. */
#include <backtrace.h>
#include <inside.h>
#include <posix_calls.h>
#include <process.h>

enum { SLOTS = 1 << 16 };

/* What has been done to the words that share a slot, in any run. */
enum { READ_BY_JOINER = 1, WRITTEN_BY_JOINER = 2, READ_BY_OTHER = 4, WRITTEN_BY_OTHER = 8 };

struct gathering {
    const void *kind; /* of the threads at whose gate it stands; NULL for its children */
    int owed;         /* how many have ended, and are still to be joined or waited for */
    bool is_owed;     /* this one is among those, for some thread */
};
ACTOR_PART(struct gathering, gathering_of)

static LASTING uint8_t *slots;

static bool is_on(void)
{
    return reduction_holds(RULE_GATHERS) && !steering.rules_are_fixed;
}

void gather_give_up(unsigned which_rules)
{
    if (is_on() && rule_holds(which_rules))
        run_change_rules(0, which_rules | RULE_ALIKE);
}

static void begin_job(const struct act *act)
{
    (void)act;
    explore_reserve(&slots, SLOTS);
    for (uint32_t *word = (uint32_t *)slots;
         rule_holds(RULE_GATHERS) && word < (uint32_t *)(slots + SLOTS); word++)
        *word = 0;
}
ON(ACT_JOB, begin_job);

/* Counts those that the actor gathers and that have, or have not, ended. */
static int count(const struct actor *actor, bool have_ended)
{
    const struct process *own = actor->thread->process;
    const void *kind = gathering_of(actor)->kind;
    int found = 0;

    list_for_each (process, &processes, struct process, link)
        found += !kind && process->parent == own && process->ended == have_ended;
    list_for_each (thread, &own->threads, struct thread, process_link)
        found += kind && thread->argument == kind && !thread->detached &&
                 (thread->state == THREAD_ENDED) == have_ended;
    return found;
}

bool gather_is_ready(const struct actor *actor)
{
    return count(actor, false) == 0 || thread_is_called_away(actor->thread);
}

uintptr_t gather_place(const struct actor *actor)
{
    return gathering_of(actor)->kind ? 0 : place_of(&actor->thread->process->child_ended);
}

bool gather_holds_back(void)
{
    for_each_actor (actor)
        if (actor->thread && gate_is_gathering(actor) && count(actor, true) > 0)
            return true;
    return false;
}

static bool can_gather(const struct thread *thread, timeout_t timeout)
{
    if (timeout.deadline != TIME_NEVER || (timeout.flags & WAIT_INTERRUPTIBLE))
        return false;
    return thread ? thread->argument && thread->argument != current->argument && !thread->detached
                  : current->process->live_threads == 1;
}

/* `id` is a thread's; or 0 for any child, and -1 for some children in particular. */
void explore_gathers(int id, timeout_t timeout)
{
    struct actor *actor = explorer_enter();
    const struct thread *thread = actor && id > 0 ? thread_find_own(id) : NULL;

    if (!actor || !reduction_holds(RULE_GATHERS) || (id > 0 && !thread))
        return;
    struct gathering *own = gathering_of(actor);

    if (!can_gather(thread, timeout) || (id == 0 && !source_is_idle(actor)))
        gather_give_up(RULE_GATHERS);
    if (thread ? !gathering_of(thread->actor)->is_owed : own->owed == 0) {
        own->kind = thread ? thread->argument : NULL;
        actor->site = backtrace_site(current);
        gate_set(actor, AT_GATHERING, NULL);
        call_of(actor)->has_point = true;
        arrive(actor, !thread, CALLER, 0);
        gate_clear(actor);
        own->owed += count(actor, true);
        list_for_each (each, &current->process->threads, struct thread, process_link)
            gathering_of(each->actor)->is_owed |= thread && each->argument == own->kind;
    }
    own->owed -= own->owed > 0;
}

/* The end of such a process only reads what its parent waits on, so several can end in any order.
 */
bool gather_is_quiet(enum disturbance how)
{
    const struct process *own = current->process, *parent = own->parent;

    if (!reduction_holds(RULE_GATHERS) || own->threads_made > 1 || run.job->shared)
        return false;
    if (how == DISTURBS_BY_FORK)
        return true;
    list_for_each (process, &processes, struct process, link)
        if (process->parent == own)
            return false;
    return parent && parent->threads_made == 1 &&
           !((parent->signals.caught | parent->signals.ignored |
              container_of(parent->threads.next, struct thread, process_link)->signals_blocked) &
             SIGNAL_BIT(SIGNAL_CHILD));
}

static void check_deed(const struct act *act)
{
    if (gathering_of(act->actor)->owed > 0 && act->how != DEED_GATHERS && act->how != DEED_PRINTS)
        gather_give_up(RULE_GATHERS);
    if (act->how == DEED_NAMES_ITSELF && current->argument && !source_is_idle(act->actor))
        gather_give_up(RULE_ALIKE);
}
ON(ACT_SYSTEM_CALL, check_deed, .is_wanted = is_on);

/* The others' uses may have come in any order, or in runs that were dropped for this one. */
static void check_access(const struct act *act)
{
    bool is_joiner = gathering_of(act->actor)->owed > 0;
    bool writes = act->how == 0 || (act->how & ACCESS_WRITE); /* the first is a free */

    if ((act->how & (ACCESS_LOCKED | ACCESS_QUIET)) ||
        (!is_joiner && act->actor->index == CLOCK + 1) ||
        (run.job->processes > 1 && !current->argument && !is_shared((void *)act->address)))
        return;
    if (is_joiner && (act->how & ACCESS_ATOMIC))
        gather_give_up(RULE_GATHERS);
    for (uintptr_t word = act->address / 4; word * 4 < act->address + act->size; word++) {
        uint8_t *slot = &slots[hash32(0, word) % SLOTS];

        *slot |= (writes ? WRITTEN_BY_JOINER : READ_BY_JOINER) << (is_joiner ? 0 : 2);
        if ((*slot & WRITTEN_BY_JOINER && *slot & (READ_BY_OTHER | WRITTEN_BY_OTHER)) ||
            (*slot & READ_BY_JOINER && *slot & WRITTEN_BY_OTHER))
            gather_give_up(RULE_GATHERS);
    }
}
ON(ACT_ACCESS, check_access, .is_wanted = is_on);
ON(ACT_FREES, check_access, .is_wanted = is_on);

/* Without the rule it might have gone on, and the report would not show what it waits for. */
static void check_stuck(const struct act *act)
{
    (void)act;
    for_each_actor (actor)
        if (actor->thread && gate_is_gathering(actor))
            gather_give_up(RULE_GATHERS);
}
ON(ACT_NO_OPTIONS, check_stuck, .is_wanted = is_on);
