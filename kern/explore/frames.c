/* A program's own stack frames: hashed to recognize a loop, and searched to name a variable. */
#include <backtrace.h>
#include <console.h>
#include <explore.h>
#include <process.h>
#include <report.h>
#include <space.h>
#include <trap.h>

enum { FRAMES_MAX = 256, FRAME_BYTES_MAX = 1 << 23 };

/* A page of a user's stack that is not mapped has never been used. */
static uint32_t hash_range(uint32_t hash, uintptr_t start, uintptr_t end)
{
    for (uintptr_t at = start; at < end;) {
        uintptr_t page_end = ROUND_DOWN(at, PAGE_SIZE) + PAGE_SIZE;

        if (space_locate(current->space, at))
            for (; at < end && at < page_end; at += sizeof at)
                hash = hash32(hash, *(const uint32_t *)at);
        at = page_end;
    }
    return hash;
}

/* The chain runs from here, through the kernel and the library, into the program. */
struct frames frames_survey(bool with_calls)
{
    const struct thread *self = current;
    struct frame_walk walk = backtrace_of(self);
    struct frames frames = {0};

    for (int depth = 0; depth < FRAMES_MAX; depth++) {
        uintptr_t start = walk.frame + 2 * sizeof start;

        if (!backtrace_next(&walk))
            break;
        if (with_calls)
            frames.hash = hash32(frames.hash, walk.pc);
        if (frames.stack)
            frames.innermost = hash32(frames.innermost, walk.pc);
        if (!pc_is_in_program(self, walk.pc))
            continue;
        if (start < USER_START && walk.frame >= USER_START) /* interrupted in user mode */
            start = self->frame->esp;
        if (!frames.stack)
            frames.stack = start;
        if (walk.frame - start <= FRAME_BYTES_MAX)
            frames.hash = hash_range(frames.hash, start, walk.frame);
    }
    return frames;
}

/* Leaves `*walk` at the call, in the thread's own program, whose frame has `address`. */
static bool find_frame(const struct thread *thread, uintptr_t address, struct frame_walk *walk)
{
    *walk = backtrace_of(thread);
    for (int depth = 0; depth < FRAMES_MAX; depth++) {
        uintptr_t start = walk->frame;

        if (!backtrace_next(walk))
            break;
        if (pc_is_in_program(thread, walk->pc) && address >= start && address < walk->frame &&
            walk->frame - start <= FRAME_BYTES_MAX)
            return true;
    }
    return false;
}

bool explore_report_local(const struct process *process, uintptr_t address, size_t size)
{
    if (!run.active)
        return false;
    for (struct actor *actor = run.actors; actor < run.actors + run.actor_count; actor++) {
        struct frame_walk walk;

        if (actor->thread && actor->thread->process == process &&
            find_frame(actor->thread, address, &walk)) {
            mark("variable", "\"program\":\"%s\",\"address\":%u,\"size\":%u,\"pc\":%u,\"frame\":%u",
                 report_program(process), address, size, walk.pc, walk.frame);
            return true;
        }
    }
    return false;
}
