/* The kernel's end of the system calls. The table is in libs/calls/. */
#pragma once

#include <system_calls.h>

/* Makes call `number` with the array of call_argument at the user address `arguments`. */
int system_call(unsigned number, uintptr_t arguments);

/* The table for the user's struct at `address`. An object in shared memory is the job's, so that it
 * does not matter which process made it. */
struct handle_table *handles_for(uintptr_t address);

struct usage system_usage(void);
