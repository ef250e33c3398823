/* Uses of another thread's local variables, after they have ceased to exist. */
#include <backtrace.h>
#include <process.h>
#include <report.h>
#include <runtime.h>
#include <stdio.h>

/* Of a process's first thread. */
struct ends {
    uintptr_t lasting_start; /* what outlives it begins here */
    uintptr_t main_end;      /* once main has returned, its frame lay below this */
};
ACTOR_PART(struct ends, ends_of)

/* Whether a variable that other threads can know of may lie there. Only a frame whose address has
 * been taken has such variables, its arguments among them. Above all frames are the thread's own
 * variables; and those of main last as long as its process. */
static bool may_be_live(const struct actor *owner, uintptr_t address, bool by_program)
{
    const struct thread *thread = owner->thread;
    bool is_first = owner->index == CLOCK + 1 || owner->stack == USER_MAIN_STACK;
    bool is_live = false, has_program = false, callee_is_shared = false;
    uintptr_t start, end = 0;

    if (!thread)
        return is_first && address >= ends_of(owner)->lasting_start;
    struct frame_walk walk = backtrace_of(thread);
    for (int depth = 0; depth < FRAMES_MAX && backtrace_next_frame(&walk, thread, &start);
         depth++) {
        bool in_program = pc_is_in_program(thread, walk.pc);
        bool is_shared =
            (in_program || !by_program) && !frame_mark_at(thread->space, walk.pc + 1).is_private;

        is_live |= address >= start && address < walk.frame && (is_shared || callee_is_shared);
        callee_is_shared = is_shared && in_program;
        has_program |= in_program;
        end = in_program ? walk.frame : end;
    }
    return is_live || (has_program ? address >= end : true);
}

/* A process's first thread may end and leave the others to go on. */
static void note_main_ends(const struct act *act)
{
    if (current->process->ending || !current->space || current->pid != current->process->pid)
        return;
    uintptr_t address = frames_program_end();

    while (address && !may_be_live(act->actor, address, true))
        address += sizeof address;
    ends_of(act->actor)->lasting_start = address;
}
ON(ACT_ENDS, note_main_ends);

/* On Linux the code that ends the process overwrites some of main's frame, and who can say which
 * part? Here it is left whole: see user/libs/start.c. */
static void doubt_frame_of_main(void)
{
    caveat("a thread may use a local variable of main after main has returned, when "
           "Linux may have overwritten it: join the thread, or make the variable "
           "static");
}

static void note_main_returns(const struct act *act)
{
    const struct actor *actor = act->actor;

    if ((act->how & ENTRY_MASK) != ENTRY_RETURN)
        return;
    ends_of(actor)->main_end = act->address;
    for (uintptr_t at = actor->shared_start; at < act->address && at < actor->shared_end; at += 4)
        for (const struct use *use = uses_at(physical(at)); use; use = use->next)
            if (use_is_unordered(use))
                doubt_frame_of_main();
}
ON(ACT_ENTRY, note_main_returns);

/* Uses are forgotten when their frame goes. So one that is on record saves a walk of the stack. */
static bool is_known_to_live(const struct actor *owner, uintptr_t address)
{
    const struct use *use = uses_at(physical(address));

    while (use && use->actor == owner->index)
        use = use->next;
    return use != NULL;
}

static void check(const struct act *act)
{
    const struct actor *owner = frames_owner(act->actor, act->address);

    if (owner && act->address < ends_of(owner)->main_end)
        doubt_frame_of_main();
    if (!owner || is_known_to_live(owner, act->address) ||
        may_be_live(owner, act->address,
                    !(act->how & ACCESS_LIBRARY) && pc_is_in_program(current, act->pc)))
        return;
    run_fails_at(act->pc);
    report_begin(FAILURE_FAULT);
    cprintf("fault: %s %s a local variable", current->name, access_verb(act->how));
    report_site(current->process, act->pc);
    cprintf(owner->thread ? " of a function that has returned, in %s\n"
                          : " of %s, which has ended\n",
            actor_name(owner));
    report_end_and_halt();
}
ON(ACT_ACCESS, check, .only = ACCESS_FOREIGN);
