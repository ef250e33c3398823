/* Blocks from malloc and kmalloc: where each came from, and which have been freed.
 *
 * If a freed block were given out again at once, a late use of it would look like a use by its next
 * owner. So its heap gets it back only when no word of the program points into it any more. */
#include <backtrace.h>
#include <console.h>
#include <detect.h>
#include <process.h>
#include <report.h>
#include <space.h>
#include <stdio.h>

/* A search for pointers waits for so many frees, or for one to each so many words that it reads. */
enum { FREES_PER_SWEEP = 4, WORDS_PER_FREE = 1024 };

struct block {
    struct block *next;
    uintptr_t address, pc; /* where it was allocated, or freed */
    size_t size;
    int pid;
    const struct actor *freed_by;
    bool is_pointed_to, is_watched;
    const struct block *last_before; /* once freed: the latest allocation, if all came before */
};

static struct block *allocated, *freed; /* the latest first */
static int frees_until_sweep = FREES_PER_SWEEP;

static struct block *add_block(struct block **list, uintptr_t address, size_t size, uintptr_t pc)
{
    struct block *block = run_alloc(sizeof *block);

    *block = (struct block){*list,    address, pc,    size, current->process->pid,
                            acting(), true,    false, NULL};
    idle_forget(acting());
    return *list = block;
}

void blocks_allocated(uintptr_t address, size_t size, uintptr_t pc)
{
    add_block(&allocated, address, size, pc)->is_watched = races_are_checked();
    acting()->allocated_at = acting()->clock.entries[acting()->index];
    if (races_are_checked())
        unset_add_block(address, size);
}

static const struct block *allocated_block_at(const struct process *process, uintptr_t address)
{
    const struct block *block = allocated;

    while (block && (address - block->address >= block->size || block->pid != process->pid))
        block = block->next;
    return block;
}

bool blocks_is_watched(uintptr_t address)
{
    const struct block *block = allocated_block_at(current->process, address);

    return block && block->is_watched;
}

static struct block *freed_block_at(uintptr_t address)
{
    const uintptr_t *cell = shadow_cell_if_any(PLANE_ACCESSES, physical(address));

    return cell && (*cell & CELL_FREED) ? (struct block *)(*cell - CELL_FREED) : NULL;
}

void blocks_note_compared(uintptr_t value)
{
    const struct block *block =
        run.has_freed && (value >= USER_START || !current->space) ? freed_block_at(value) : NULL;

    if (block && block->last_before != allocated) /* so Linux could have used the address again */
        summary_add_caveat("the program compares the address of freed memory, which was never "
                           "given out again: an ABA fault would be missed");
}

static void find_pointers(void *total, uintptr_t address, const uint32_t *words, size_t count)
{
    (void)address;
    *(size_t *)total += count;
    for (size_t i = 0; i < count; i++) {
        struct block *block = words[i] >= PAGE_SIZE ? freed_block_at(words[i]) : NULL;

        if (block)
            block->is_pointed_to = true;
    }
}

static void sweep(void)
{
    size_t words = 0;

    for (struct block *block = freed; block; block = block->next)
        block->is_pointed_to = block->pid != current->process->pid;
    state_visit(current->process, find_pointers, &words);
    frees_until_sweep = FREES_PER_SWEEP + (int)(words / WORDS_PER_FREE);
}

/* The oldest that may go. */
static uintptr_t reclaim(void)
{
    struct block **oldest = NULL;

    for (struct block **link = &freed; *link; link = &(*link)->next)
        if (!(*link)->is_pointed_to && (*link)->pid == current->process->pid)
            oldest = link;
    if (!oldest)
        return 0;
    const struct block *block = *oldest;

    *oldest = block->next;
    races_forget(block->address, block->size, NULL, 0);
    state_toggle(block->address, -1);
    return block->address;
}

uintptr_t blocks_free(uintptr_t address, size_t size, uintptr_t pc)
{
    if (freed_block_at(address)) {
        report_begin(FAILURE_MISUSE);
        cprintf("free was given memory that has been freed already\n");
        report_backtrace();
        report_end_and_halt();
    }
    if (buffer_overlaps(acting(), address, size))
        buffer_drain(acting());
    races_forget(address, size, "frees memory", pc);
    if (--frees_until_sweep <= 0)
        sweep();
    struct block *block = add_block(&freed, address, size, pc);

    block->last_before = allocated;
    for_each_actor (other)
        if (other->allocated_at > clock_entry(&acting()->clock, other->index))
            block->last_before = NULL;
    /* What it held is no part of any state from now on. */
    for (uintptr_t at = address; at + 4 <= address + size; at += 4) {
        *shadow_cell(PLANE_ACCESSES, physical(at)) = (uintptr_t)block | CELL_FREED;
        *(uint32_t *)at = 0;
    }
    state_toggle(address, 1);
    run.has_freed = true;
    unset_note_free();
    return reclaim();
}

void blocks_report_use(uintptr_t cell, uint32_t kind, uintptr_t pc)
{
    const struct block *block = (const struct block *)(cell - CELL_FREED);

    report_begin(FAILURE_FAULT);
    cprintf("fault: %s %s memory", current->name,
            kind & ACCESS_OBJECT  ? "uses a synchronization object in"
            : kind & ACCESS_WRITE ? "writes"
                                  : "reads");
    report_site(current->process, pc);
    cprintf(" that %s has freed", actor_name(block->freed_by));
    report_site(current->process, block->pc);
    cprintf("\n");
    report_end_and_halt();
}

void explore_allocated(void *memory, size_t size)
{
    if (!run.job || !memory)
        return;
    for (size_t i = 0; i < (size + 3) / 4; i++) /* leftovers would tell equal states apart */
        ((uint32_t *)memory)[i] = 0;
    state_add_block(memory, size);
    if (acting() && !current->space)
        blocks_allocated((uintptr_t)memory, size, backtrace_site(current));
}

void *explore_freeing(void *memory, size_t size)
{
    struct actor *actor = explorer_enter();

    if (!run.job)
        return memory;
    state_remove_block(memory);
    if (actor && actor->thread && run.job->program && !rule_holds(RULE_FORMAT_1))
        return (void *)blocks_free((uintptr_t)memory, size, backtrace_site(current));
    races_forget((uintptr_t)memory, size, NULL, 0);
    return memory;
}

bool explore_find_block(const struct process *process, uintptr_t address, uintptr_t *start,
                        size_t *size, uintptr_t *pc)
{
    const struct block *block = allocated_block_at(process, address);

    if (!block || !block->pc)
        return false;
    *start = block->address;
    *size = block->size;
    *pc = block->pc;
    return true;
}
