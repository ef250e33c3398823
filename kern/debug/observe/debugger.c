#include <debugger.h>
#include <layout.h>
#include <process.h>
#include <sched.h>
#include <space.h>

/* After a breakpoint, the host stores here how long the stop should seem to have taken. */
static LASTING volatile uint32_t pause_nanos;

/* The host stores a duration here, and puts a breakpoint on debugger_time_is_up. */
static LASTING volatile uint32_t countdown_nanos;

__attribute__((noinline)) void debugger_time_is_up(void)
{
    countdown_nanos = 0;
}

nanos_t debugger_correct_time(nanos_t time)
{
    static LASTING nanos_t gained, last;

    if (pause_nanos != 0) {
        gained = time - last - pause_nanos;
        pause_nanos = 0;
    }
    nanos_t now = time - gained, elapsed = now - last;
    last = now;
    if (countdown_nanos != 0 && countdown_nanos <= elapsed)
        debugger_time_is_up();
    else if (countdown_nanos != 0)
        countdown_nanos -= elapsed;
    return now;
}

/* So that `print current` works. The host answers a read of it with the selected thread. */
#undef current
static struct thread *current;

/* Where the host finds things. tools/syncore_tool/debugger/layout.py has the same list. */
const uintptr_t debugger_layout[] = {
    (uintptr_t)&pause_nanos,
    (uintptr_t)&countdown_nanos,
    (uintptr_t)&current,
    (uintptr_t)&processes,
    (uintptr_t)all_cpus,
    sizeof(struct cpu),
    offsetof(struct cpu, thread),
    offsetof(struct process, link),
    offsetof(struct process, job),
    offsetof(struct process, threads),
    offsetof(struct thread, pid),
    offsetof(struct thread, name),
    offsetof(struct thread, state),
    offsetof(struct thread, space),
    offsetof(struct thread, saved_stack),
    offsetof(struct thread, process_link),
    offsetof(struct address_space, module),
    offsetof(struct address_space, directory),
    offsetof(struct address_space, heap_end),
    KERNEL_STACKS,
    KERNEL_STACK_SLOT,
};
