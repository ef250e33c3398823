/* Where the schedule explorer attaches to the kernel. In the other builds these compile to nothing.
 * kern/explore/explore.h explains steps and footprints. */
#pragma once

#include <failure.h>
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

/* It is about to sleep. Returns true if the explorer has done that for it. */
EXPLORE_HOOK(bool explore_sleep(timeout_t timeout), false)

/* A user program's call on an object: before the kernel looks the object up, and after. */
EXPLORE_HOOK(void explore_object(const void *user_struct), )
EXPLORE_HOOK(void explore_object_found(const sync_object_t *object, const void *user_struct), )

/* An object has been initialized; and a user's struct is about to get a handle for one. */
EXPLORE_HOOK(void explore_object_made(const sync_object_t *object, const struct sync_type *type), )
EXPLORE_HOOK(void explore_object_published(const void *user_struct, int handle), )

/* The thread asks for a mutex or a permit. The lock order has a cycle through this line. */
EXPLORE_HOOK(void explore_asks(sync_object_t *object, nanos_t deadline), )
EXPLORE_HOOK(void explore_suspect(uintptr_t site), )

/* It reads, or changes, the shared state that `what` stands for. */
EXPLORE_HOOK(void explore_reads(const void *what), )
EXPLORE_HOOK(void explore_changes(const void *what), )

/* Stands for whether a thread with that id exists. No variable has so low an address. */
#define THREAD_ID_PLACE(id) ((const void *)(4 * ((uintptr_t)(id) % 1024)))

/* It is about to look at a wait queue, or to change it without a look. */
EXPLORE_HOOK(void explore_queue(const wait_queue_t *queue), )
EXPLORE_HOOK(void explore_queue_changes(const wait_queue_t *queue), )

/* It changes that state, and is ordered after all who did so before, as if they shared a lock. */
EXPLORE_HOOK(void explore_meets(const void *what), )

/* It does something that may matter to every other thread, such as a kill. */
EXPLORE_HOOK(void explore_changes_everything(void), )
EXPLORE_HOOK(void explore_kills(struct thread *thread), )

/* It sets a priority: from now on only the highest runnable ones may be chosen. */
EXPLORE_HOOK(void explore_priorities_differ(void), )

/* It is about to take a spinlock, which is a scheduling point, or to release one. */
EXPLORE_HOOK(void explore_lock(const void *lock), )
EXPLORE_HOOK(void explore_unlock(const void *lock), )

/* A system call reads or writes the program's memory. */
EXPLORE_HOOK(void explore_user_access(uintptr_t address, size_t size, bool writes), )

/* kmalloc has given a block out. kfree has been given one, and is to free the one returned. */
EXPLORE_HOOK(void explore_allocated(void *memory, size_t size), )
EXPLORE_HOOK(void *explore_freeing(void *memory, size_t size), memory)

/* Pages are taken and freed, and the entry for `address` is about to be changed. */
EXPLORE_HOOK(void explore_page_taken(void *first, size_t count), )
EXPLORE_HOOK(void explore_page_freed(void *first, size_t count), )
EXPLORE_HOOK(void explore_remapping(const uint32_t *directory, uint32_t *entry, uintptr_t address), )

/* For reports. The first finds the block from a heap that holds `address`, and where it was
 * allocated. The second prints what it knows of a thread that is not blocked. Either may fail. */
EXPLORE_HOOK(bool explore_find_block(const struct process *process, uintptr_t address,
                                     uintptr_t *start, size_t *size, uintptr_t *pc), false)
EXPLORE_HOOK(bool explore_report_running(const struct thread *thread), false)

/* The life of a thread and of its waits, which kern/explore/runtime/actors.c follows. */
EXPLORE_HOOK(void explore_exec(void), )
EXPLORE_HOOK(void explore_created(struct thread *thread), )
EXPLORE_HOOK(void explore_ending(void), )
EXPLORE_HOOK(void explore_join(struct thread *thread, timeout_t timeout), )
EXPLORE_HOOK(void explore_claimed(struct waiter *waiter), )
EXPLORE_HOOK(void explore_moved(struct waiter *waiter), )

/* It begins a system call, or what would be one in a user program; it has been chosen to run again;
 * it has caused an event. */
EXPLORE_HOOK(void explore_system_call(void), )
EXPLORE_HOOK(void explore_call_returns(int result), )
EXPLORE_HOOK(void explore_resumed(void), )
EXPLORE_HOOK(void explore_observed(enum event event, sync_object_t *object, struct thread *thread), )

/* With sched_lock held: the thread to run next. */
EXPLORE_HOOK(struct thread *explore_pick(void), NULL)

/* The explorer's own time: for the kernel, for a deadline, for the program to see, and for the
 * trace, whose looking must not count as part of any step. */
EXPLORE_HOOK(nanos_t explore_clock(void), 0)
EXPLORE_HOOK(nanos_t explore_clock_for_deadline(void), 0)
EXPLORE_HOOK(nanos_t explore_clock_shown(void), 0)
EXPLORE_HOOK(nanos_t explore_clock_unnoticed(void), 0)

/* A system call or a fault that may be the explorer's own doing. True if it was, and is dealt with. */
EXPLORE_HOOK(bool explore_trap(struct trap_frame *frame), false)
EXPLORE_HOOK(bool explore_fault(struct trap_frame *frame), false)

/* The program prints. Returns whether the text should be shown. */
EXPLORE_HOOK(bool explore_output(void), true)

/* The schedule has failed: before the diagnostic is printed, and after. */
EXPLORE_HOOK(void explore_failing(enum failure kind), )
EXPLORE_HOOK(void explore_failed(void), )

/* clang-format on */

#ifndef EXPLORE
#pragma GCC diagnostic pop
#endif
