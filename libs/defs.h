/* The basic types and helpers that the kernel and user programs share. */
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#define ARRAY_SIZE(array)   (sizeof(array) / sizeof((array)[0]))
#define ROUND_DOWN(n, unit) ((n) / (unit) * (unit))
#define ROUND_UP(n, unit)   ROUND_DOWN((n) + (unit)-1, unit)

/* The `type` whose `member` is at `pointer`. */
#define container_of(pointer, type, member) ((type *)((char *)(pointer)-offsetof(type, member)))

#define likely(condition)   __builtin_expect(!!(condition), 1)
#define unlikely(condition) __builtin_expect(!!(condition), 0)

#define NORETURN      __attribute__((noreturn))
#define ALWAYS_INLINE static inline __attribute__((always_inline))

/* For a function that assembly code calls or defines: its first three arguments are in eax, edx and
 * ecx, whatever the build's calling convention. */
#define IN_REGISTERS __attribute__((regparm(3)))

/* For a function in a header that programs include. Where it is not inlined it stays apart from the
 * program's own code, so that a report names the line that called it. */
#define LIBRARY_INLINE static inline __attribute__((section(".library_text")))

/* The explorer does not see the memory accesses of a function with this mark. */
#ifdef EXPLORE
#define UNTRACKED __attribute__((no_sanitize_thread, section(".text.0untracked")))
#else
#define UNTRACKED
#endif
