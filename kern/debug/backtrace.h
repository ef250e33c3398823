/* Following a thread's calls, through the chain of saved frame pointers. The chain runs on from the
 * kernel into the user program that called it. */
#pragma once

#include <cpu.h>
#include <tcb.h>

/* What tools/ld/user.ld puts at the start of a user program, for reports. */
struct program_header {
    uintptr_t wrappers_end;  /* the functions below this only wrap a call of the library's */
    uintptr_t variables_end; /* above this are the explorer's notes */
};

/* A place in the chain. */
struct frame_walk {
    const struct address_space *space;
    uintptr_t frame; /* the frame pointer of the function that `pc` is in */
    uintptr_t pc;    /* inside the instruction that made the call */
    uintptr_t page;  /* the last page of stack that was read, and where it is in memory */
    const char *page_memory;
    uintptr_t entry_frame; /* by which a user thread entered the kernel */
    bool is_in_user_mode;  /* we have passed it */
};

/* Starts from a frame on the thread's stack. backtrace_next then gives its caller. */
ALWAYS_INLINE struct frame_walk backtrace_from(const struct thread *thread, uintptr_t frame)
{
    return (struct frame_walk){.space = thread->space,
                               .frame = frame,
                               .entry_frame = thread->space ? (uintptr_t)thread->frame : 0};
}

/* The frame to start from for a thread that is not running. */
uintptr_t backtrace_saved_frame(const struct thread *thread);

/* Starts from where the thread is now. It is the caller, or else is not running. */
ALWAYS_INLINE struct frame_walk backtrace_of(const struct thread *thread)
{
    return backtrace_from(thread, thread == current ? (uintptr_t)__builtin_frame_address(0)
                                                    : backtrace_saved_frame(thread));
}

/* Moves to the caller. Returns false at the end of the chain, or where it is damaged. */
bool backtrace_next(struct frame_walk *walk);

/* The same, and stores where the caller's frame begins. */
bool backtrace_next_frame(struct frame_walk *walk, const struct thread *thread, uintptr_t *start);

/* Whether `pc` is in the program's own code, as opposed to the kernel's or the library's. */
bool pc_is_in_program(const struct thread *thread, uintptr_t pc);

/* The line of its own program that the thread is at, or 0 if there is none to be found. */
uintptr_t backtrace_site(const struct thread *thread);

/* The line for a report to name: the same, but outside any function that only wraps a call of the
 * library's. */
uintptr_t backtrace_blame(const struct thread *thread);
