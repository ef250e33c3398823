/* A user program's calls to the explorer. */
#include <calls.h>
#include <explore_heap.h>
#include <explore_hints.h>
#include <instrument.h>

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

void explore_freed(void *memory, size_t size, uintptr_t pc)
{
    request(REQUEST_FREE, memory, size, pc);
}

void explore_order(const void *token)
{
    request(REQUEST_ORDER, token, 0, 0);
}

void explore_progress(void)
{
    request(REQUEST_PROGRESS, NULL, 0, 0);
}
