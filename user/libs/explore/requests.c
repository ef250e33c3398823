/* A user program's calls to the explorer. */
#include <calls.h>
#include <errno.h>
#include <explore_library.h>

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

/* A followed program calls this after a call on a primitive whose result it does not look at. */
IN_REGISTERS void explore_ignored(int result, const void *function)
{
    explore_log(NOTE(RESULT), function, CALLER, result == -1 ? errno : result > 0 ? result : 0);
}

bool explore_mutes_output(void)
{
    explore_port.fuel -= explore_port.is_followed ? FUEL_PER_OUTPUT : 0;
    if (explore_port.is_muted)
        explore_log(NOTE(PRINTS), &explore_port, 0, 0);
    return explore_port.is_muted;
}
