/* What the system has in use, asked in the same way from either side. */
#pragma once

#include <assert.h>
#include <system_calls.h>

#ifdef KERNEL
#include <syscall.h>
#endif

static inline struct usage usage_now(void)
{
#ifdef KERNEL
    return system_usage();
#else
    struct usage usage;

    assert(sys_usage((uintptr_t)&usage) == 0);
    return usage;
#endif
}

/* Leaves out pages, since the caller's own stack and heap may have grown. */
static inline bool usage_is_back_to(struct usage before)
{
    struct usage now = usage_now();

    return now.threads == before.threads && now.processes == before.processes &&
           now.allocations == before.allocations;
}
