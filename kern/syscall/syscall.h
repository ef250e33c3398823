/* The kernel's end of the system calls. The table is in libs/calls/. */
#pragma once

#include <system_calls.h>

/* Makes call `number` with the array of call_argument at the user address `arguments`. */
int system_call(unsigned number, uintptr_t arguments);

struct usage system_usage(void);
