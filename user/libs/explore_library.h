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
    extern const struct fact explore_facts[], explore_facts_end[]; /* from user.ld */
    extern uint8_t explore_nodes[], explore_nodes_end[];

    explore_port.facts = explore_facts;
    explore_port.facts_end = explore_facts_end;
    explore_port.nodes = explore_nodes;
    explore_port.nodes_end = explore_nodes_end;
    explore_port.peek = explore_peek;
    explore_request(REQUEST_ATTACH, (uintptr_t)&explore_port, 0, 0, 0);
}

/* A token of format 1 counts the steps that the library took when it was made. */
UNTRACKED static inline bool explore_is_format_1(void)
{
    return explore_port.is_format_1;
}

/* Whether the program's values are followed. If so, neither its steps nor its states may depend on
 * one that the library only prints, or sleeps for. */
UNTRACKED static inline bool explore_is_followed(void)
{
    return explore_port.is_followed;
}

/* The programs that are not followed include those that older tokens are replayed on. */
#define explore_has_old_calendar() (!explore_is_followed())

/* What new memory is to be filled with; 0 if it need not be. */
#define explore_unset_byte() ((uint8_t)explore_port.unset)

enum { BLOCK_MARGIN = MARGIN };

/* Whether the program's latest call is one for a random number that it does not need: the number
 * decides nothing, or the kernel will supply it. If so, stores a count that goes with it. */
UNTRACKED static inline bool explore_draw_is_idle(unsigned *count)
{
    const uint8_t *mark = (const uint8_t *)explore_port.context.caller + 1, *node;

    if (!explore_port.is_followed || !explore_port.context.caller || mark[2] != MARK_NODE)
        return false;
    __builtin_memcpy(&node, mark + 3, sizeof node);
    *count = *node & (NODE_IS_ERASED | NODE_IS_THROWN) ? 0 : ++explore_port.context.idle_draws;
    return *node & (NODE_IS_IDLE | NODE_IS_THROWN);
}

static inline unsigned explore_series(void)
{
    return explore_request(REQUEST_SERIES, 0, 0, CALLER, 0);
}

static inline void explore_seeds(void)
{
    explore_log(NOTE(SEEDS), &explore_port, explore_port.context.caller, 0);
}

/* The program prints with a format. Returns whether the text need not be sent. */
bool explore_mutes_output(void);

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
enum { OUTPUT_IS_BUFFERED = true, GAP_ABOVE_MAIN = 1, BLOCK_MARGIN = 0 };

#define explore_attach()                ((void)0)
#define explore_is_format_1()           false
#define explore_is_followed()           false
#define explore_has_old_calendar()      false
#define explore_unset_byte()            0
#define explore_draw_is_idle(count)     ((void)(count), false)
#define explore_series()                0
#define explore_seeds()                 ((void)0)
#define explore_mutes_output()          false
#define explore_library_lock(change)    ((void)0)
#define explore_posix_object(object)    ((void)0)
#define WITHOUT_FENCE(calls)            (calls)
#define explore_as_one_call(begins)     ((void)0)
#define explore_last_thread()           ((void)0)
#define explore_main_returned(end)      ((void)0)
#define explore_allocated(memory, size) ((void)0)
#define explore_freeing(memory, size)   (memory)
#endif
