/* Memory accesses, as libs/instrument.c reports them from the kernel and from user programs. */
#include <backtrace.h>
#include <explore.h>
#include <process.h>
#include <space.h>
#include <trap.h>

/* An instrumented access by the thread's own code: in user mode, or anywhere in a kernel thread. */
static void own_access(struct actor *actor, enum access kind, uintptr_t address, size_t size,
                       uintptr_t pc)
{
    bool writes = kind & ACCESS_WRITE;
    bool atomic = (kind & ACCESS_ATOMIC) || (search.races_allowed && site_is_racy(pc));

    count_event();
    if (atomic || pc_is_in_program(current, pc))
        arrive(actor, atomic, pc, address);
    if (unlikely(run.any_killed) && current->process->ending)
        return;
    if (atomic) {
        for (uintptr_t word = ROUND_DOWN(address, 4); word < address + size; word += 4) {
            footprint_add((void *)word, writes);
            if (kind & ACCESS_READ)
                order_acquire(actor, (void *)word);
        }
        if (search.narrates)
            narrate_access(run.steps, kind, address, size, pc);
    }
    races_check(kind, atomic, address, size, pc);
    for (uintptr_t word = ROUND_DOWN(address, 4); atomic && writes && word < address + size;
         word += 4)
        order_release(actor, (void *)word);
    spin_watch(actor, address, size, writes);
}

void explore_access(enum access kind, const volatile void *address, size_t size, uintptr_t pc)
{
    struct actor *actor = acting();

    if (!actor || (interrupts_off() & (OFF_FOR_HANDLER - OFF_FOR_CORE_LOCK)))
        return;
    if (current->space) /* a primitive at work for a user program, which has no points inside */
        spin_watch(actor, (uintptr_t)address, size, kind & ACCESS_WRITE);
    else
        own_access(actor, kind, (uintptr_t)address, size, pc);
}

void explore_order(const void *token)
{
    explore_point();
    explore_changes(token);
}

void explore_progress(void)
{
    if (acting())
        spin_forget(acting());
}

bool explore_trap(struct trap_frame *frame)
{
    uintptr_t address = frame->edx;
    size_t size = frame->ecx;
    unsigned request = frame->eax - EXPLORE_REQUESTS;

    if (request >= REQUEST_COUNT)
        return false;
    if (!acting())
        return true;
    acting()->has_point = false;
    if (request == REQUEST_FORGET) {
        explore_forget((void *)address, size);
    } else if (request == REQUEST_SHARED) {
        explore_changes((void *)address);
    } else if (request == REQUEST_ORDER) {
        explore_order((void *)address);
    } else if (request == REQUEST_PROGRESS) {
        explore_progress();
    } else if (space_prepare(current->space, address, size, false) == 0) { /* or it will fault */
        own_access(acting(), request, address, size, frame->ebx);
    }
    return true;
}
