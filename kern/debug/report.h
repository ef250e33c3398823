/* Telling the user what went wrong. A report is printed in one piece, between report_begin and one
 * of the two ends; the host tool turns the addresses in it into names and source lines. */
#pragma once

#include <failure.h>
#include <tcb.h>

struct job;

const char *failure_name(enum failure kind);

/* Every failure passes through here, which makes it the place for a breakpoint. */
void report_begin(enum failure kind);
void report_end(void);

/* For a failure that the kernel cannot go on from: ends the job, and powers off. */
NORETURN void report_end_and_halt(void);

bool report_in_progress(void);

/* Prints that the job's program has ended with a status other than 0. */
void report_exit(const struct job *job, int status);

/* Prints the calls that led the running thread here; of a user thread, just its program's. */
void report_backtrace(void);

/* Prints the calls that led to `frame`. */
void report_frames(const struct thread *thread, uintptr_t frame);

/* Prints " (file:line)" for an address in the kernel or in the process's program, unless it is 0.
 */
void report_site(const struct process *process, uintptr_t pc);

/* Prints the name of the variable of `size` bytes at `address`. */
void report_variable(const struct process *process, uintptr_t address, size_t size);

/* The name of the process's program, ready to go in a mark. Empty for a kernel program. */
const char *report_program(const struct process *process);

/* deadlock.c. These need sched_lock. */

/* Prints a line for each thread of the job: what it holds, and what it waits for. */
void report_threads(const struct job *job);
void report_deadlock(const struct job *job);

/* Completes "waits for ...", in print or in `text`. */
void report_wait(const struct waiter *waiter);
void describe_wait(const struct waiter *waiter, char *text, size_t size);
