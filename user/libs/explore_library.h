/* What the user library does for the explorer. In the other builds these compile to nothing. */
#pragma once

#include <defs.h>

#ifdef EXPLORE
#include <port.h>

/* Threads take turns only at scheduling points, so output needs no buffer to keep lines whole, and
 * a buffer would make states differ by what was printed. */
enum { OUTPUT_IS_BUFFERED = false };

/* Other threads may go on using main's variables, and should find them as they were. */
enum { GAP_ABOVE_MAIN = 2048 };

static inline void explore_attach(void)
{
    explore_port.peek = explore_peek;
    explore_request(REQUEST_ATTACH, (uintptr_t)&explore_port, 0, 0, 0);
}

/* A token of format 1 counts the steps that the library took when it was made. */
UNTRACKED static inline bool explore_is_format_1(void)
{
    return explore_port.is_format_1;
}

/* The caller has taken one of the library's own locks, or with -1 is about to release it. */
static inline void explore_library_lock(int change)
{
    explore_port.context.library_locks += change;
}

/* The caller is about to use one of POSIX's objects, which the kernel could not tell from others.
 */
UNTRACKED static inline void explore_posix_object(const void *object)
{
    explore_port.context.posix_objects[1] = explore_port.context.posix_objects[0];
    explore_port.context.posix_objects[0] = (uintptr_t)object;
}

/* The value of `calls`, which on Linux need not wait for the caller's store buffer to empty. */
#define WITHOUT_FENCE(calls)                                                                       \
    ({                                                                                             \
        explore_fenceless(1);                                                                      \
        int value_of_calls = (calls);                                                              \
        explore_fenceless(-1);                                                                     \
        value_of_calls;                                                                            \
    })

UNTRACKED static inline void explore_fenceless(int change)
{
    explore_port.context.is_fenceless += change;
}

/* What comes between `true` and `false` is a system call on Linux: see runtime/outputs.c. */
static inline void explore_as_one_call(bool begins)
{
    explore_log(ENTRY_CALL, &explore_port, explore_port.context.caller, begins);
}

static inline void explore_last_thread(void)
{
    explore_log(ENTRY_LAST, &explore_port, 0, 0);
}

static inline void explore_main_returned(const void *end_of_its_frame)
{
    explore_log(ENTRY_RETURN | RETURN_OF_MAIN, end_of_its_frame, 0, 0);
}

static inline void explore_allocated(void *memory, size_t size)
{
    explore_log(ENTRY_ALLOCATED, memory, explore_port.context.caller, size);
}

/* The block is freed. Returns the one that the heap may have back in its place, or NULL. */
static inline void *explore_freeing(void *memory, size_t size)
{
    return (void *)explore_request(REQUEST_FREE, (uintptr_t)memory, 0, explore_port.context.caller,
                                   size);
}
#else
enum { OUTPUT_IS_BUFFERED = true, GAP_ABOVE_MAIN = 1 };

#define explore_attach()                ((void)0)
#define explore_is_format_1()           false
#define explore_library_lock(change)    ((void)0)
#define explore_posix_object(object)    ((void)0)
#define WITHOUT_FENCE(calls)            (calls)
#define explore_as_one_call(begins)     ((void)0)
#define explore_last_thread()           ((void)0)
#define explore_main_returned(end)      ((void)0)
#define explore_allocated(memory, size) ((void)0)
#define explore_freeing(memory, size)   (memory)
#endif
