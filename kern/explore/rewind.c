/* Puts the kernel back as it was before the first run, so that a run can be dropped at any point,
 * deadlocked threads and all. Restoring the page allocator's variables frees all that the run
 * allocated. Little else needs saving: between jobs there is one thread, and no small objects. */
#include <assert.h>
#include <explore.h>
#include <page.h>
#include <paging.h>
#include <process.h>
#include <stack.h>
#include <string.h>
#include <x86.h>

extern char kernel_state_start[], kernel_state_end[];

static LASTING struct region {
    void *start;
    size_t size;
} regions[4];

static LASTING char *saved;
static LASTING size_t saved_pages;

void rewind_save(struct job *job)
{
    const struct kernel_program *program = job->program;
    size_t total = 0;

    regions[0] = (struct region){kernel_state_start, kernel_state_end - kernel_state_start};
    regions[1] = (struct region){current, sizeof *current};
    regions[2] = (struct region){job, sizeof *job};
    regions[3] = program
                     ? (struct region){program->data_start, program->data_end - program->data_start}
                     : (struct region){job, 0};
    for (size_t i = 0; i < ARRAY_SIZE(regions); i++)
        total += regions[i].size;
    if (saved)
        page_free(saved, saved_pages);
    saved_pages = total / PAGE_SIZE + 1;
    if (!(saved = page_alloc(saved_pages)))
        syncore_panic("the program's variables are too large");

    interrupts_hold(OFF_FOR_INTR_SAVE);
    stack_reset_pool();
    char *at = saved;
    for (size_t i = 0; i < ARRAY_SIZE(regions); at += regions[i++].size)
        memcpy(at, regions[i].start, regions[i].size);
    interrupts_release(OFF_FOR_INTR_SAVE);
}

/* Called with interrupts off, for whatever reasons the stopped thread had. */
void rewind_restore(void)
{
    const char *at = saved;

    if (this_cpu()->space)
        write_cr3(kernel_directory);
    for (size_t i = 0; i < ARRAY_SIZE(regions); at += regions[i++].size)
        memcpy(regions[i].start, at, regions[i].size);
    __asm__ volatile("fninit");
    interrupts_release(OFF_FOR_INTR_SAVE);
}
