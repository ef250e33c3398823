/* Finds uses of freed memory. user/libs/explore/free.c is the other half. */
#include <explore.h>
#include <process.h>
#include <report.h>
#include <stdio.h>

struct block {
    uintptr_t address;
    size_t size; /* 0 once the heap has it back */
    int pid;
    const struct actor *freed_by;
    uintptr_t pc;
};

static LASTING struct block blocks[QUARANTINE_BLOCKS];
static LASTING int added;

void freed_begin_run(void)
{
    added = 0;
}

void freed_add(uintptr_t address, size_t size, uintptr_t pc)
{
    blocks[added++ % QUARANTINE_BLOCKS] =
        (struct block){address, size, current->process->pid, acting(), pc};
}

void freed_check(enum access kind, uintptr_t address, uintptr_t pc)
{
    for (int i = 0; i < added && i < QUARANTINE_BLOCKS; i++) {
        const struct block *block = &blocks[i];

        if (address - block->address >= block->size || block->pid != current->process->pid)
            continue;
        report_begin(FAILURE_FAULT);
        cprintf("fault: %s %s memory", current->name, kind & ACCESS_WRITE ? "writes" : "reads");
        report_site(current->process, pc);
        cprintf(" that %s has freed", actor_name(block->freed_by));
        report_site(current->process, block->pc);
        cprintf("\n");
        report_end_and_halt();
    }
}

void freed_forget(uintptr_t address, size_t size)
{
    for (int i = 0; i < added && i < QUARANTINE_BLOCKS; i++)
        if (blocks[i].address - address < size && blocks[i].pid == current->process->pid)
            blocks[i].size = 0;
}
