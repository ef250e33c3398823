#include <backtrace.h>
#include <layout.h>
#include <process.h>
#include <sched.h>
#include <segments.h>
#include <space.h>
#include <trap_frame.h>

enum { SITE_DEPTH_MAX = 64 };

uintptr_t backtrace_saved_frame(const struct thread *thread)
{
    return (uintptr_t) & ((struct switch_frame *)thread->saved_stack)->ebp;
}

ALWAYS_INLINE bool peek(struct frame_walk *walk, uintptr_t address, uintptr_t *word)
{
    uintptr_t page = ROUND_DOWN(address, PAGE_SIZE);

    /* A user program's chain must not lead us through the kernel's memory. */
    if (address % sizeof *word != 0 || (walk->is_in_user_mode && address < USER_START))
        return false;
    if (page != walk->page) {
        walk->page = page;
        /* Low memory is at its own address, with paging and before it. */
        walk->page_memory = page < MEMORY_MAX ? (char *)page : space_locate(walk->space, page);
    }
    if (walk->page_memory)
        *word = *(const uintptr_t *)(walk->page_memory + address % PAGE_SIZE);
    return walk->page_memory != NULL;
}

bool backtrace_next(struct frame_walk *walk)
{
    uintptr_t caller_frame, return_address;

    if (!peek(walk, walk->frame, &caller_frame) ||
        !peek(walk, walk->frame + sizeof caller_frame, &return_address) || return_address == 0)
        return false;
    walk->is_in_user_mode |= walk->frame == walk->entry_frame;
    walk->frame = caller_frame;
    walk->pc = return_address - 1;
    return true;
}

bool backtrace_next_frame(struct frame_walk *walk, const struct thread *thread, uintptr_t *start)
{
    *start = walk->frame;
    if (!backtrace_next(walk) || (walk->frame <= *start && *start >= USER_START))
        return false;
    if (*start < USER_START && walk->frame >= USER_START) /* into user mode */
        *start = thread->frame->esp;
    return true;
}

bool pc_is_in_program(const struct thread *thread, uintptr_t pc)
{
    if (thread->space)
        return pc >= USER_START && pc < thread->space->entry;
    const struct job *job = thread->process->job;
    return job && job->program && pc >= (uintptr_t)job->program->text_start &&
           pc < (uintptr_t)job->program->text_end;
}

uintptr_t backtrace_site(const struct thread *thread)
{
    if (thread != current && thread->state == THREAD_RUNNING)
        return 0;
    struct frame_walk walk = backtrace_of(thread);
    uintptr_t stack = ROUND_DOWN(walk.frame, PAGE_SIZE);

    /* The explorer asks at every step, so the part of the chain on this page is followed in haste.
     */
    while (thread == current && !thread->space && walk.frame - stack < PAGE_SIZE - 8) {
        const uintptr_t *link = (const uintptr_t *)walk.frame;

        if (pc_is_in_program(thread, link[1] - 1))
            return link[1] - 1;
        if (link[0] <= walk.frame)
            break;
        walk.frame = link[0];
    }
    if (thread->space && thread->frame->cs == USER_CODE) /* none of the kernel's frames can be it */
        walk = backtrace_from(thread, (uintptr_t)thread->frame);

    for (int depth = 0; depth < SITE_DEPTH_MAX && backtrace_next(&walk); depth++)
        if (pc_is_in_program(thread, walk.pc))
            return walk.pc;
    return 0;
}

static bool pc_is_in_wrapper(const struct thread *thread, uintptr_t pc)
{
    const struct program_header *header =
        thread->space ? space_locate(thread->space, USER_START) : NULL;

    return header && pc >= USER_START && pc < header->wrappers_end;
}

uintptr_t backtrace_blame(const struct thread *thread)
{
    uintptr_t site = backtrace_site(thread);

    if (!pc_is_in_wrapper(thread, site))
        return site;
    struct frame_walk walk = backtrace_of(thread);

    for (int depth = 0; depth < SITE_DEPTH_MAX && backtrace_next(&walk); depth++)
        if (pc_is_in_program(thread, walk.pc) && !pc_is_in_wrapper(thread, walk.pc))
            return walk.pc;
    return site;
}
