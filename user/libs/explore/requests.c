/* A user program's calls to the explorer. */
#include <calls.h>
#include <port.h>

uintptr_t explore_request(int request, uintptr_t address, uint32_t kind, uintptr_t pc,
                          uintptr_t extra)
{
    uintptr_t result;

    /* The frame's address, for the same reason as in calls.c. */
    __asm__ volatile("int %1"
                     : "=a"(result)
                     : "i"(SYSCALL_VECTOR), "0"(EXPLORE_REQUESTS + request), "d"(address),
                       "c"(kind), "b"(pc), "S"(extra), "g"(__builtin_frame_address(0))
                     : "memory");
    return result;
}
