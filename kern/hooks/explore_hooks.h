/* Where the schedule explorer attaches to the kernel. In the other builds these compile to nothing.
 * kern/explore/explore.h explains steps and footprints. */
#pragma once

#include <observe.h>
#include <timeout.h>

struct job;
struct process;
struct thread;
struct trap_frame;
struct waiter;

#ifdef EXPLORE
enum { EXPLORER_BUILD = true };
#define EXPLORE_HOOK(declaration, otherwise) declaration;
#else
enum { EXPLORER_BUILD = false };
#pragma GCC diagnostic push
#pragma GCC diagnostic ignored "-Wunused-parameter"
#define EXPLORE_HOOK(declaration, otherwise)                                                       \
    ALWAYS_INLINE declaration                                                                      \
    {                                                                                              \
        return otherwise;                                                                          \
    }
#endif

/* clang-format off */

/* Whether the explorer is in charge of the scheduler and the clock. */
EXPLORE_HOOK(bool exploring(void), false)

/* Runs the job in every way that its plan asks for. Returns false if the plan asks for none. */
EXPLORE_HOOK(bool explore_job(struct job *job), false)

/* The thread could be preempted here, just before it does something that others can see. */
EXPLORE_HOOK(void explore_point(void), )
EXPLORE_HOOK(void explore_yield(void), )

/* The same, just before a user program's call on an object. */
EXPLORE_HOOK(void explore_object(const void *user_struct), )

/* It reads, or changes, the shared state that `what` stands for. */
EXPLORE_HOOK(void explore_reads(const void *what), )
EXPLORE_HOOK(void explore_changes(const void *what), )

/* Stands for whether a thread with that id exists. No variable has so low an address. */
#define THREAD_ID_PLACE(id) ((const void *)(4 * ((uintptr_t)(id) % 1024)))

/* It reads this word in code that is not instrumented, and may be spinning on it. */
EXPLORE_HOOK(void explore_watch(const int *word), )

/* It changes that state, and is ordered after all who did so before, as if they shared a lock. */
EXPLORE_HOOK(void explore_meets(const void *what), )

/* It does something that may matter to every other thread, such as a kill. */
EXPLORE_HOOK(void explore_changes_everything(void), )

/* It sets a priority: from now on only the highest runnable ones may be chosen. */
EXPLORE_HOOK(void explore_priorities_differ(void), )

/* It is about to take a spinlock, which is a scheduling point, or to release one. */
EXPLORE_HOOK(void explore_lock(const void *lock), )
EXPLORE_HOOK(void explore_unlock(const void *lock), )

/* The memory is freed: what is done to it from now on does not race with what was done before. */
EXPLORE_HOOK(void explore_forget(const void *memory, size_t size), )

/* If the memory is a local variable of one of the process's threads, has the host name it. */
EXPLORE_HOOK(bool explore_report_local(const struct process *process, uintptr_t address,
                                       size_t size), false)

/* The life of a thread and of its waits, which kern/explore/actors.c follows. */
EXPLORE_HOOK(void explore_created(struct thread *thread), )
EXPLORE_HOOK(void explore_ending(void), )
EXPLORE_HOOK(void explore_join(struct thread *thread, timeout_t timeout), )
EXPLORE_HOOK(void explore_claimed(struct waiter *waiter), )
EXPLORE_HOOK(void explore_moved(struct waiter *waiter), )

/* It begins a system call; it has been chosen to run again; it has caused an event. */
EXPLORE_HOOK(void explore_system_call(void), )
EXPLORE_HOOK(void explore_resumed(void), )
EXPLORE_HOOK(void explore_observed(enum event event, sync_object_t *object, struct thread *thread), )

/* With sched_lock held: the thread to run next. */
EXPLORE_HOOK(struct thread *explore_pick(void), NULL)

/* The explorer's own time. `shown` says that the program will see it. */
EXPLORE_HOOK(nanos_t explore_clock(bool shown), 0)

/* The same for the trace, whose looking must not count as part of any step. */
EXPLORE_HOOK(nanos_t explore_clock_unnoticed(void), 0)

/* A timer interrupt, or a trap that may be from an instrumented user program; true if it was. */
EXPLORE_HOOK(void explore_tick(struct trap_frame *frame), )
EXPLORE_HOOK(bool explore_trap(struct trap_frame *frame), false)

/* The program prints. Returns whether the text should be shown. */
EXPLORE_HOOK(bool explore_output(void), true)

/* The schedule has failed, and the diagnostic has been printed. */
EXPLORE_HOOK(void explore_failed(void), )

/* clang-format on */

#ifndef EXPLORE
#pragma GCC diagnostic pop
#endif
