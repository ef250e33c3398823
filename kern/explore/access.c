/* Memory accesses, as libs/instrument.c reports them from the kernel and from user programs. */
#include <backtrace.h>
#include <explore.h>
#include <explore_hints.h>
#include <process.h>
#include <space.h>
#include <trap.h>

/* A loop with no scheduling point in it adds no schedules, so there is no hurry to notice it. */
enum { EVENTS_BEFORE_SUSPICION = SLICE_EVENTS - 500 };

static void atomic_access(struct actor *actor, enum access kind, uintptr_t address, size_t size,
                          uintptr_t pc)
{
    uintptr_t first = ROUND_DOWN(address, 4), end = address + size;

    for (uintptr_t word = first; word < end; word += 4) {
        footprint_add((void *)word, kind & ACCESS_WRITE);
        if (kind & ACCESS_READ)
            order_acquire(actor, (void *)word);
    }
    if (search.narrates)
        narrate_access(run.steps, kind, address, size, pc);
    races_check(kind | ACCESS_ATOMIC, address, size, pc);
    for (uintptr_t word = first; (kind & ACCESS_WRITE) && word < end; word += 4)
        order_release(actor, (void *)word);
}

/* An instrumented access by the thread's own code: in user mode, or anywhere in a kernel thread. */
ALWAYS_INLINE void own_access(struct actor *actor, enum access kind, uintptr_t address, size_t size,
                              uintptr_t pc)
{
    bool atomic = (kind & ACCESS_ATOMIC) || (search.races_allowed && site_is_racy(pc));
    bool may_spin = actor->is_watched || run.events > EVENTS_BEFORE_SUSPICION;

    count_event();
    if (unlikely(atomic || (may_spin && pc_is_in_program(current, pc))))
        arrive(actor, atomic, pc, address);
    if (unlikely(run.any_killed) && current->process->ending)
        return;
    if (unlikely(atomic))
        atomic_access(actor, kind, address, size, pc);
    else if (run.actor_count > CLOCK + 2) /* before there is a second thread, nothing can race */
        races_check(kind, address, size, pc);
    spin_watch(actor, address, size, kind & ACCESS_WRITE);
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
    } else if (request == REQUEST_FREE) {
        races_free(address, size, frame->ebx);
    } else if (request == REQUEST_ORDER) {
        explore_order((void *)address);
    } else if (request == REQUEST_PROGRESS) {
        explore_progress();
    } else if (space_prepare(current->space, address, size, false) == 0) { /* or it will fault */
        own_access(acting(), request, address, size, frame->ebx);
    }
    return true;
}
