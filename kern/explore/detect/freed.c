/* Uses of memory that has been freed. */
#include <backtrace.h>
#include <process.h>
#include <report.h>
#include <runtime.h>
#include <stdio.h>

static const struct block *freed_at(uintptr_t address)
{
    const struct block *block = heap_has_freed() ? heap_block_at(acting(), address) : NULL;

    return block && block->freed_by ? block : NULL;
}

static NORETURN void report_use(const struct block *block, uint32_t how, uintptr_t pc)
{
    run_fails_at(pc);
    report_begin(FAILURE_FAULT);
    cprintf("fault: %s %s memory", current->name, access_verb(how));
    report_site(current->process, pc);
    cprintf(" that %s has freed", actor_name(block->freed_by));
    report_site(current->process, block->freed_at);
    cprintf("\n");
    report_end_and_halt();
}

static void check_access(const struct act *act)
{
    const struct block *block = act->how & ACCESS_QUIET ? NULL : freed_at(act->address);

    if (block)
        report_use(block, act->how, act->pc);
}
ON(ACT_ACCESS, check_access, .only = ACCESS_HEAP);

/* In a kernel program the struct is the object, and the work on it is not all seen. */
static void check_object(const struct act *act)
{
    const struct block *block = freed_at((uintptr_t)act->object);

    if (block)
        report_use(block, ACCESS_OBJECT, backtrace_blame(current));
}

static bool is_in_kernel(void)
{
    return run.job->program && !rule_holds(RULE_NO_LIFETIMES);
}
ON(ACT_EVENT, check_object, .is_wanted = is_in_kernel);
ON(ACT_ASKS, check_object, .is_wanted = is_in_kernel);

static void check_free(const struct act *act)
{
    if (!freed_at(act->address))
        return;
    report_begin(FAILURE_MISUSE);
    cprintf("free was given memory that has been freed already\n");
    report_backtrace();
    report_end_and_halt();
}
ON(ACT_FREES, check_free);

/* The value, which need be no pointer, is tested for equality with another. */
static void doubt_comparison(const struct act *act)
{
    const struct block *block =
        (act->how & ENTRY_MASK) == ENTRY_COMPARED ? freed_at(act->pc) : NULL;

    if (block && block->allocations != heap_allocations()) /* Linux could have used it again */
        caveat("the program compares the address of freed memory, which was never given out "
               "again: an ABA fault would be missed");
}
ON(ACT_ENTRY, doubt_comparison);
