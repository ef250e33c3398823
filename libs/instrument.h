/* How instrumented code reaches the explorer. */
#pragma once

#include <defs.h>

enum access { ACCESS_READ = 1, ACCESS_WRITE = 2, ACCESS_ATOMIC = 4 };

/* The instruction at `pc` is about to make this access. Each side defines this function. */
void explore_access(enum access kind, const volatile void *address, size_t size, uintptr_t pc);

/* A user program traps as for a system call, with EXPLORE_REQUESTS plus an `enum access` or one of
 * these in eax, the address in edx, the size in ecx and the pc in ebx. */
enum { EXPLORE_REQUESTS = 0x10000 };
enum { REQUEST_FORGET = 8, REQUEST_ORDER, REQUEST_PROGRESS, REQUEST_COUNT };

/* The instruction that called the function in which this stands. */
#define CALLER ((uintptr_t)__builtin_return_address(0) - 1)
