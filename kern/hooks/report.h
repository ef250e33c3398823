/* Telling the user what went wrong. A report is printed in one piece, between report_begin and one
 * of the two ends; the host tool turns the addresses in it into names and source lines. */
#pragma once

#include <failure.h>
#include <sync_object.h>

struct job;
struct process;
struct waiter;

const char *failure_name(enum failure kind);

/* Every failure passes through here, which makes it the place for a breakpoint. */
void report_begin(enum failure kind);
void report_end(void);

/* For a failure that the kernel cannot go on from: ends the job, and powers off. */
NORETURN void report_end_and_halt(void);

bool report_in_progress(void);

/* Reports a misuse that has no error code, given as what the caller did, and halts. `object` may be
 * NULL. */
NORETURN void sync_rule_broken(const sync_object_t *object, const char *deed) __attribute__((cold));

/* Begins the report that the monitor's invariant is false, as the caller passes the baton on. */
void report_invariant(const sync_object_t *monitor) __attribute__((cold));

/* Prints that the job's program has ended with a status other than 0. */
void report_exit(const struct job *job, int status);

/* Prints the calls that led the running thread here; of a user thread, just its program's. */
void report_backtrace(void);

/* Prints the calls that led to `frame`. */
void report_frames(const struct thread *thread, uintptr_t frame);

/* Prints " (file:line)" for an address in the kernel or in the process's program, unless it is 0.
 */
void report_site(const struct process *process, uintptr_t pc);

/* The name of the process's program, ready to go in a mark. Empty for a kernel program. */
const char *report_program(const struct process *process);

/* names.c: the object that this one is a part of, or else itself. NULL gives NULL. */
const sync_object_t *outermost(const sync_object_t *object);

/* variables.c: prints the name of the variable of `size` bytes at `address`. */
void report_variable(const struct process *process, uintptr_t address, size_t size);

/* The same for a variable in that frame of the function at `pc`, which may have returned. */
void report_local(const struct process *process, uintptr_t address, size_t size, uintptr_t pc,
                  uintptr_t frame);

/* Sends the host what it needs to make that name, in a mark of this kind. */
void mark_variable(const char *kind, const struct process *process, uintptr_t address, size_t size);

/* names.c */

/* Writes the object's type and name into `text`, as far as the kernel knows them. */
void sync_describe(const sync_object_t *object, char *text, size_t size);

/* Prints the object's type and name. Without a name, the host finds the name of its variable. */
void sync_print(const sync_object_t *object, const struct process *user);

/* deadlock.c. These need sched_lock. */

/* Prints a line for each thread of the job: what it holds, and what it waits for. */
void report_threads(const struct job *job);
void report_deadlock(const struct job *job);

/* Completes "waits for ...", in print or in `text`. */
void report_wait(const struct waiter *waiter);
void describe_wait(const struct waiter *waiter, char *text, size_t size);
