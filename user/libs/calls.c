/* The user's end of the system calls: a stub for each row of calls.def. */
#include <memory.h>
#include <runtime.h>
#include <stubs.h>

/* A macro, since backtraces and schedules would show an inline function's name in place of the
 * stub's. Asking for the frame's address makes every stub set up ebp, which backtraces follow. */
#define SYSTEM_CALL(number, arguments)                                                             \
    ({                                                                                             \
        int result;                                                                                \
        __asm__ volatile("int %1"                                                                  \
                         : "=a"(result)                                                            \
                         : "i"(SYSCALL_VECTOR), "0"(number), "d"(arguments),                       \
                           "g"(__builtin_frame_address(0))                                         \
                         : "memory");                                                              \
        result;                                                                                    \
    })

/* A call that takes an object or a time-out may synchronize, so the caller's output goes first. */
ALWAYS_INLINE void before_passing(enum passing passing)
{
    if (passing == PASS_OBJECT || passing == PASS_TIMEOUT)
        output_flush();
}

#define KIND_PASSING(type, member, passing, size, object) passing
#define STORE(index, kind)                                                                         \
    (before_passing(KIND_PASSING kind), arguments[index].KIND_MEMBER kind = argument##index)
#define CALL_AS(stub, function, ...)                                                               \
    int stub(EACH_ARGUMENT(PARAMETER, void, ##__VA_ARGS__))                                        \
    {                                                                                              \
        union call_argument arguments[CALL_ARGUMENTS_MAX];                                         \
        EACH_ARGUMENT(STORE, arguments[0].word = 0, ##__VA_ARGS__);                                \
        return SYSTEM_CALL(CALL_##stub, arguments);                                                \
    }
#include <calls.def>

int sync_destroy(void *object)
{
    int result = sys_destroy((uintptr_t)object);

    if (result == 0) {
        memory_free(((sync_object_t *)object)->local_memory);
        ((sync_object_t *)object)->local_memory = NULL;
    }
    return result;
}

nanos_t time_now(void)
{
    nanos_t now = 0;

    sys_time_now(&now);
    return now;
}

nanos_t time_after(nanos_t duration)
{
    nanos_t time = 0;

    sys_time_after(duration, &time);
    return time;
}
