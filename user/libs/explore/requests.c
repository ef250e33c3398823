/* A user program's calls to the explorer. */
#include "../explore_hooks.h"

#include <calls.h>
#include <instrument.h>
#include <string.h>

ALWAYS_INLINE void request(unsigned what, const volatile void *address, size_t size, uintptr_t pc)
{
    /* The frame's address, for the same reason as in calls.c. */
    __asm__ volatile("int %0"
                     :
                     : "i"(SYSCALL_VECTOR), "a"(EXPLORE_REQUESTS + what), "d"(address), "c"(size),
                       "b"(pc), "g"(__builtin_frame_address(0))
                     : "memory");
}

void explore_access(enum access kind, const volatile void *address, size_t size, uintptr_t pc)
{
    request(kind, address, size, pc);
}

void explore_forget(void *memory, size_t size)
{
    request(REQUEST_FORGET, memory, size, 0);
}

void explore_shared(const void *state)
{
    request(REQUEST_SHARED, state, 0, 0);
}

void explore_order(const void *token)
{
    request(REQUEST_ORDER, token, 0, 0);
}

void explore_progress(void)
{
    request(REQUEST_PROGRESS, NULL, 0, 0);
}

/* The library is not instrumented, so the build sends a program's calls of these here first. */

void *explore_memmove(void *to, const void *from, size_t size)
{
    explore_access(ACCESS_READ, from, size, CALLER);
    explore_access(ACCESS_WRITE, to, size, CALLER);
    return memmove(to, from, size);
}

void *explore_memcpy(void *to, const void *from, size_t size)
    __attribute__((alias("explore_memmove")));

void *explore_memset(void *to, int byte, size_t size)
{
    explore_access(ACCESS_WRITE, to, size, CALLER);
    return memset(to, byte, size);
}

char *explore_strcpy(char *to, const char *from)
{
    explore_access(ACCESS_READ, from, strlen(from) + 1, CALLER);
    explore_access(ACCESS_WRITE, to, strlen(from) + 1, CALLER);
    return strcpy(to, from);
}

size_t explore_strlen(const char *text)
{
    explore_access(ACCESS_READ, text, strlen(text) + 1, CALLER);
    return strlen(text);
}
