/* A followed program that uses a value which it never set.
 *
 * New variables and blocks hold UNSET_WORD. A copy takes that along, wherever it goes, and is no
 * fault. To decide or compute with it is one. A byte or two may well be like those of UNSET_WORD by
 * chance, so they count as unset only if nothing has been written there at all. */
#include <process.h>
#include <report.h>
#include <runtime.h>
#include <stdio.h>

/* In a word's cell, above a bit for each byte that has been written. */
enum { WAS_COMPUTED = 1 << 4 };

enum { NEW_SIZE_MAX = 1 << 17 }; /* what lies beyond holds zeros */

static NORETURN void report(const char *deed, uintptr_t address, size_t size, uintptr_t pc,
                            const char *lack)
{
    run_fails_check(pc);
    report_begin(FAILURE_FAULT);
    cprintf("fault: %s %s ", current->name, deed);
    report_accessed(current->actor, address, size);
    report_site(current->process, pc);
    cprintf(", which was never %s\n  it holds whatever was left in that memory\n", lack);
    report_end_and_halt();
}

static unsigned bytes_in_word(uintptr_t at, uintptr_t end)
{
    return (end - at < 4 ? (1 << (end - at)) - 1 : 0xf) << at % 4 & 0xf;
}

static void forget(uintptr_t at, uintptr_t end)
{
    uintptr_t *cell = shadow_cell_if_any(PLANE_WRITTEN, physical(at));

    if (cell)
        *cell &= ~(bytes_in_word(at, end) | (at % 4 == 0 ? WAS_COMPUTED : 0));
}

/* It may share its first word, and its last, with something else. */
static void renew(const struct act *act)
{
    uintptr_t start = act->address, end = start + act->size;
    uintptr_t first = ROUND_UP(start, 4), last = ROUND_DOWN(end, 4);

    if (first < last)
        shadow_clear(PLANE_WRITTEN, first, last - first);
    if (start < first)
        forget(start, end);
    if (first <= last && last < end)
        forget(last, end);
}
ON(ACT_ENTERS, renew, .is_wanted = memory_is_checked);
ON(ACT_ALLOCATES, renew, .is_wanted = memory_is_checked);

static void note_write(const struct act *act)
{
    bool is_copy = act->node >= 0 && (facts.flags[act->node] & NODE_COPIES);

    for (uintptr_t at = act->address, end = at + act->size; at < end; at = ROUND_DOWN(at, 4) + 4)
        if (physical(at))
            *shadow_cell(PLANE_WRITTEN, physical(at)) |=
                bytes_in_word(at, end) | (is_copy ? 0 : WAS_COMPUTED);
}

/* Whether it began as UNSET_WORD, in this process: a child has no record of its parent's writes. */
static bool began_unset(const struct act *act)
{
    if (current->process != run.job->first)
        return false;
    if (is_on_a_stack(act->address)) {
        struct local local = local_at(act->actor, act->address);

        /* Above the frame pointer are the arguments, which were pushed with no record. */
        return local.fact && !local.is_gap && (int)local.fact->second < 0;
    }
    const struct block *block = heap_block_at(act->actor, act->address);

    return block && block->size < NEW_SIZE_MAX;
}

static bool is_unset(const struct act *act)
{
    const uintptr_t *cell = shadow_cell_if_any(PLANE_WRITTEN, physical(act->address));
    unsigned written = cell ? *cell : 0, shift = act->address % 4 * 8;

    if (act->size >= 4)
        return act->value == UNSET_WORD && !(written & WAS_COMPUTED) &&
               !(act->how & ACCESS_LIBRARY);
    return (uint8_t)(act->value >> shift) == (uint8_t)UNSET_WORD &&
           !(written & bytes_in_word(act->address, act->address + act->size)) && began_unset(act);
}

/* An atomic operation has no node, and always uses what it reads. */
static void check_access(const struct act *act)
{
    bool uses = act->node >= 0 ? facts.flags[act->node] & NODE_USES
                               : (act->how & (ACCESS_ATOMIC | ACCESS_LIBRARY)) == ACCESS_ATOMIC;

    if ((act->how & ACCESS_READ) && uses && is_unset(act))
        report("uses", act->address, act->size, act->pc, "set");
    if (act->how & ACCESS_WRITE)
        note_write(act);
}
ON(ACT_ACCESS, check_access, .is_wanted = memory_is_checked, .only = ACCESS_SEES_UNSET);

static void check_note(const struct act *act)
{
    if (is_note(act->how, NOTE(UNSET)))
        report("uses", act->address, 0, act->pc, "set");
    if (is_note(act->how, NOTE(OBJECT)) && act->value == UNSET_WORD)
        report("makes a call with", act->address, USER_OBJECT_SIZE, act->pc, "initialized");
}
ON(ACT_ENTRY, check_note, .is_wanted = memory_is_checked);
