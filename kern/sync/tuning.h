/* Two marks that make the plain build faster, and change nothing that the code does.
 *
 * SPECIALIZED, before a function, has what it calls in the same file compiled into it. So a wrapper
 * that passes FOREVER becomes a copy of the general function, without the work on deadlines.
 *
 * ASIDE(function, pointer) is `function(pointer) != 0`, for a call that the common case skips.
 * A function that needs its argument after an ordinary call keeps it in a register that it must
 * save and restore, even on the paths that make no call. This call preserves eax, where the
 * argument arrived, so an `up` that wakes nobody saves no register at all. */
#pragma once

#include <defs.h>

#ifdef ARGUMENTS_IN_REGISTERS

#define SPECIALIZED __attribute__((flatten))

/* A bool comes back in al alone. Asking for the frame's address makes sure that the caller has a
 * frame, for backtraces to follow. */
#define ASIDE(function, pointer)                                                                   \
    ({                                                                                             \
        bool answer_;                                                                              \
        __asm__ volatile("pushl %%eax; leal %1, %%eax; call %c2; testl %3, %%eax; popl %%eax"      \
                         : "=@ccnz"(answer_)                                                       \
                         : "m"(*(pointer)), "i"(function),                                         \
                           "i"(sizeof(__typeof__(function(pointer))) == 1 ? 0xff : -1),            \
                           "g"(__builtin_frame_address(0))                                         \
                         : "ecx", "edx", "memory");                                                \
        answer_;                                                                                   \
    })

#else

#define SPECIALIZED
#define ASIDE(function, pointer) (function(pointer) != 0)

#endif
