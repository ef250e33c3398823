#include <backtrace.h>
#include <explore.h>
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
    struct frame_walk walk = backtrace_from(self, (uintptr_t)__builtin_frame_address(0));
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
