/* A followed program that leaves its array, block or variable. */
#include <console.h>
#include <process.h>
#include <report.h>
#include <runtime.h>
#include <stdio.h>
#include <user_memory.h>

static void check_index(const struct act *act)
{
    struct bad_index bad;

    if (!is_note(act->how, NOTE(INDEX)) || user_readable(act->address, sizeof bad) != 0)
        return;
    bad = *(const struct bad_index *)act->address;
    run_fails_check(act->pc);
    report_begin(FAILURE_FAULT);
    cprintf("fault: %s uses index %d of ", current->name, bad.index);
    mark("array", "\"program\":\"%s\",\"pc\":%u,\"column\":%d", report_program(current->process),
         act->pc, bad.column);
    report_site(current->process, act->pc);
    cprintf(bad.length > 0 ? ", whose indexes go from 0 to %d\n" : ", which is outside it\n",
            bad.length - 1);
    report_end_and_halt();
}
ON(ACT_ENTRY, check_index, .is_wanted = memory_is_checked);

/* `what` is the nearest that the access could have been meant for. */
static NORETURN void report(const struct act *act, const char *what, uintptr_t start, size_t size,
                            uintptr_t made_at)
{
    run_fails_check(act->pc);
    report_begin(FAILURE_FAULT);
    cprintf("fault: %s %s memory", current->name, access_verb(act->how));
    report_site(current->process, act->pc);
    cprintf(act->address < start ? " before the start of " : " past the end of ");
    if (made_at) {
        cprintf("a block from the heap");
        report_site(current->process, made_at);
        cprintf(", which begins with ");
    }
    report_accessed(act->actor, start, made_at ? 0 : size);
    cprintf("\n  the %s has %u bytes, and this is byte %d\n", what, size,
            (int)(act->address - start));
    report_end_and_halt();
}

static bool leaves(const struct act *act, uintptr_t start, size_t size)
{
    return act->address - start >= size || act->size > size - (act->address - start);
}

static void check_block(const struct act *act)
{
    const struct block *block = heap_block_below(act->actor, act->address);

    if (block && !leaves(act, block->start, block->size))
        return;
    const struct block *next = heap_block_below(act->actor, act->address + MARGIN / 2);

    block = next ?: block;
    if (block)
        report(act, "block", block->start, block->size, block->pc);
}

static void check_access(const struct act *act)
{
    if (act->how & ACCESS_QUIET)
        return;
    if (act->how & ACCESS_HEAP) {
        check_block(act);
    } else if (is_on_a_stack(act->address)) {
        struct local local = local_at(act->actor, act->address);

        if (local.fact && leaves(act, local.start, local.fact->third))
            report(act, "variable", local.start, local.fact->third, 0);
    } else {
        const struct fact *global = facts_global_below(act->address);

        if (global && act->address - global->first < global->second + MARGIN &&
            leaves(act, global->first, global->second))
            report(act, "variable", global->first, global->second, 0);
    }
}
ON(ACT_ACCESS, check_access, .is_wanted = memory_is_checked, .only = ACCESS_POINTED);
