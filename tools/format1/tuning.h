/* What the first release had only for speed, in terms of today's code. These are macros, so that
 * they can be defined before the types that they use. */
#pragma once

#include <defs.h>

#define SPECIALIZED
#define ASIDE(function, pointer) (function(pointer) != 0)

#define timeout_plain(wait_flags) ((timeout_t){.deadline = TIME_NEVER, .flags = (wait_flags)})
#define timeout_is_plain(timeout)                                                                  \
    ((timeout).deadline == TIME_NEVER && (timeout).rank == 0 &&                                    \
     !((timeout).flags & WAIT_INTERRUPTIBLE))
#define wait_block_general                   wait_block
#define wait_block_plain(queue, flags, lock) wait_block(queue, lock, timeout_plain(flags))

#define spin_take(lock)             spin_acquire(lock, 0)
#define spin_give(lock)             spin_release(lock, 0)
#define spin_unlock_early(lock)     (explore_unlock(lock), spin_give(lock))
#define inner_lock                  core_lock
#define inner_unlock                core_unlock
#define interrupts_off_above(limit) (interrupts_off() > (limit))
