/* How instrumented code reaches the explorer. */
#pragma once

#include <defs.h>
#include <stdarg.h>

enum access { ACCESS_READ = 1, ACCESS_WRITE = 2, ACCESS_ATOMIC = 4 };

/* The instruction at `pc` is about to make this access. Each side defines this function. */
void explore_access(enum access kind, const volatile void *address, size_t size, uintptr_t pc);

/* instrument_library.c: the same for a string, for the strings that a format prints, and for
 * vsnprintf. */
void explore_read_text(const char *text, size_t limit, uintptr_t pc);
void explore_read_arguments(const char *format, va_list arguments, uintptr_t pc);
int explore_format(char *buffer, size_t size, const char *format, va_list arguments, uintptr_t pc);

/* A user program traps as for a system call, with EXPLORE_REQUESTS plus an `enum access` or one of
 * these in eax, the address in edx, the size in ecx and the pc in ebx. */
enum { EXPLORE_REQUESTS = 0x10000 };
enum { REQUEST_FORGET = 8, REQUEST_ORDER, REQUEST_PROGRESS, REQUEST_FREE, REQUEST_COUNT };

/* How many freed blocks a user program's heap leaves unused, so that a late access can be told. */
enum { QUARANTINE_BLOCKS = 64 };

/* The instruction that called the function in which this stands. */
#define CALLER ((uintptr_t)__builtin_return_address(0) - 1)
