/* sync_misuse, for the primitives that are compiled for both sides. <object.h> describes it. */
#pragma once

#ifdef KERNEL
int sync_misuse(void *object, int error, const char *deed) __attribute__((cold));
#else
#include <system_calls.h>

LIBRARY_INLINE int sync_misuse(void *object, int error, const char *deed)
{
    sys_misuse((uintptr_t)object, (uintptr_t)deed);
    return error;
}
#endif
