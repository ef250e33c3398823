/* The calls that a lower layer makes to a higher one in the ordinary course of things. The other
 * headers of this folder have those that go to reports, traces and the explorer. */
#pragma once

#include <defs.h>

struct trap_frame;

/* From the idle loop to kern/process/job.c, with sched_lock held: no CPU has anything to run. */
void job_nothing_runs(void);

/* From a barrier to kern/process/thread_control.c, as from any program that includes <thread.h>: a
 * thread puts back an interruption that came too late to count. */
int thread_self(void);
int thread_interrupt(int id);

/* From the processor to kern/trap/fault.c: the task that takes over after a double fault. */
NORETURN void double_fault(void);

/* From a new user thread to kern/trap/trap_entry.S: enters user mode as a return from a trap would,
 * with the registers in `frame`, which is on the caller's stack. */
NORETURN IN_REGISTERS void trap_resume(struct trap_frame *frame);
