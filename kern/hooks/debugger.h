/* What the kernel does for a debugger. Only the debug and explorer builds have it. */
#pragma once

#include <timeout.h>

#ifdef OBSERVE
/* The hardware's `time`, less what it has gained at breakpoints. QEMU moves its clock on to the
 * next timer at each of them, which would end the thread's time slice, or a wait, far too soon. */
nanos_t debugger_correct_time(nanos_t time);
#else
#define debugger_correct_time(time) (time)
#endif
