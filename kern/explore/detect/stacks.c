/* Local variables that other threads use, and whether they still exist. */
#include <backtrace.h>
#include <console.h>
#include <detect.h>
#include <process.h>
#include <report.h>
#include <space.h>
#include <stdio.h>
#include <trap_frame.h>
#include <user.h>

enum { FRAMES_MAX = 100000 };

void stacks_locate(struct actor *actor)
{
    const struct thread *thread = actor->thread;

    if (!thread->space) {
        actor->stack = ROUND_DOWN((uintptr_t)thread, KERNEL_STACK_SLOT);
        actor->stack_size = KERNEL_STACK_SLOT;
    } else {
        uintptr_t top = user_stack_top(thread->user_stack);

        actor->stack_size = USER_SLOT_AT(top - 1);
        actor->stack = top - actor->stack_size;
    }
}

uintptr_t stacks_program_end(void)
{
    struct frame_walk walk = backtrace_of(current);
    uintptr_t start;

    for (int depth = 0; depth < FRAMES_MAX && backtrace_next_frame(&walk, current, &start); depth++)
        if (pc_is_in_program(current, walk.pc))
            return start;
    return 0;
}

/* Whether a variable that other threads can know of may lie there. Only a frame whose address has
 * been taken has such variables, its arguments among them. Above all frames are the thread's own
 * variables; and those of main last as long as its process. */
static bool may_be_live(const struct actor *owner, uintptr_t address, bool by_program)
{
    const struct thread *thread = owner->thread;
    bool is_first = owner->index == CLOCK + 1 || owner->stack == USER_MAIN_STACK;
    bool is_live = false, has_program = false, callee_is_shared = false;
    uintptr_t start, end = 0;
    uint32_t dead_words;

    if (!thread)
        return is_first && address >= owner->lasting_start;
    struct frame_walk walk = backtrace_of(thread);
    for (int depth = 0; depth < FRAMES_MAX && backtrace_next_frame(&walk, thread, &start);
         depth++) {
        bool in_program = pc_is_in_program(thread, walk.pc);
        bool is_shared = (in_program || !by_program) &&
                         !frame_is_private(thread->space, walk.pc + 1, &dead_words);

        is_live |= address >= start && address < walk.frame && (is_shared || callee_is_shared);
        callee_is_shared = is_shared && in_program;
        has_program |= in_program;
        end = in_program ? walk.frame : end;
    }
    return is_live || (has_program ? address >= end : true);
}

void stacks_main_ends(struct actor *actor)
{
    uintptr_t address = stacks_program_end();

    while (address && !may_be_live(actor, address, true))
        address += sizeof address;
    actor->lasting_start = address;
}

/* On Linux the code that ends the process overwrites some of main's frame, and who can say which
 * part? Here it is left whole: see user/libs/start.c. */
static void doubt_frame_of_main(void)
{
    summary_add_caveat("a thread may use a local variable of main after main has returned, when "
                       "Linux may have overwritten it: join the thread, or make the variable "
                       "static");
}

void stacks_main_returns(struct actor *actor, uintptr_t address)
{
    actor->main_end = address;
    if (races_may_be_in_use(actor->shared_start,
                            address < actor->shared_end ? address : actor->shared_end))
        doubt_frame_of_main();
}

void stacks_foreign_access(struct actor *actor, uint32_t kind, uintptr_t address, size_t size,
                           uintptr_t pc)
{
    struct actor *owner = run.actors[CLOCK + 1];

    /* The latest, since a kernel stack is used again. */
    for (int i = run.actor_count;
         address - owner->stack >= owner->stack_size || owner->pid != actor->pid;) {
        if (--i == CLOCK)
            return;
        owner = run.actors[i];
    }
    if (address < owner->shared_start || address + size > owner->shared_end) {
        if (address < owner->shared_start || !owner->shared_end)
            owner->shared_start = ROUND_DOWN(address, 4);
        if (address + size > owner->shared_end)
            owner->shared_end = address + size;
        owner->is_idle = false; /* its own uses of that were not logged */
        idle_forget(owner);
    }
    if (address < owner->main_end)
        doubt_frame_of_main();
    if (races_is_shared(address, owner) ||
        may_be_live(owner, address, !(kind & ACCESS_LIBRARY) && pc_is_in_program(current, pc)))
        return;
    report_begin(FAILURE_FAULT);
    cprintf("fault: %s %s a local variable", current->name,
            kind & ACCESS_OBJECT  ? "uses a synchronization object in"
            : kind & ACCESS_WRITE ? "writes"
                                  : "reads");
    report_site(current->process, pc);
    cprintf(owner->thread ? " of a function that has returned, in %s\n"
                          : " of %s, which has ended\n",
            actor_name(owner));
    report_end_and_halt();
}

void stacks_retreat(struct actor *actor, uintptr_t address, const char *deed, uintptr_t pc)
{
    if (actor->shared_end && address > actor->shared_start && !rule_holds(RULE_FORMAT_1))
        races_forget(actor->shared_start,
                     (address < actor->shared_end ? address : actor->shared_end) -
                         actor->shared_start,
                     deed, pc);
}
