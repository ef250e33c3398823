/* Where the schedule explorer attaches to the kernel. In the other builds these compile to nothing.
 * kern/explore/step/step.h explains steps and footprints. */
#pragma once

#include <failure.h>
#include <observe.h>
#include <timeout.h>

struct job;
struct process;
struct thread;
struct trap_frame;
struct waiter;

/* What a system call does, where that makes a difference to its step. */
enum deed {
    DEED_OTHER,
    DEED_TAKES,   /* a mutex or a permit */
    DEED_UNLOCKS, /* a mutex */
    DEED_WAITS,   /* on a condition, and then takes its mutex again */
    DEED_SIGNALS, /* one of a condition's waiters */
    DEED_MEETS,   /* the others at a barrier */
    DEED_LOOKS,   /* at a semaphore's value */
    DEED_DESTROYS,
    DEED_GATHERS, /* a thread or a child that has ended */
    DEED_PRINTS,
    DEED_ASKS_IF_CANCELED,
    DEED_NAMES_ITSELF,
};

enum state_use {
    USE_READ,
    USE_CHANGE,
    USE_IN_TURN, /* a change that is ordered after all earlier ones, as if under a lock */
};

enum disturbance {
    DISTURBS_ALL,
    DISTURBS_BY_KILL,
    DISTURBS_BY_PRIORITY,
    DISTURBS_BY_FORK,
    DISTURBS_BY_EXIT
};

/* The trace's looking must not count as part of any step. */
enum time_use { TIME_FOR_KERNEL, TIME_FOR_DEADLINE, TIME_FOR_PROGRAM, TIME_FOR_TRACE };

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

/* It uses the shared state that `what` stands for. */
EXPLORE_HOOK(void explore_uses(const void *what, enum state_use use), )

/* Stands for whether a thread with that id exists. No variable has so low an address. */
#define THREAD_ID_PLACE(id) ((const void *)(4 * ((uintptr_t)(id) % 1024)))

/* It is about to look at a wait queue, or to change it without a look. */
EXPLORE_HOOK(void explore_queue(const wait_queue_t *queue, enum state_use use), )

/* It does something that may matter to every other thread: to `thread`, unless that is NULL. */
EXPLORE_HOOK(void explore_disturbs(enum disturbance how, struct thread *thread), )

/* It is about to take a spinlock, which is a scheduling point, or to release one. */
EXPLORE_HOOK(void explore_lock(const void *lock), )
EXPLORE_HOOK(void explore_unlock(const void *lock), )

/* A system call reads or writes the program's memory. */
EXPLORE_HOOK(void explore_user_access(uintptr_t address, size_t size, bool writes), )

/* kmalloc has given a block out. kfree has been given one, and is to free the one returned. */
EXPLORE_HOOK(void explore_allocated(void *memory, size_t size), )
EXPLORE_HOOK(void *explore_freeing(void *memory, size_t size), memory)

/* Pages are taken and freed, and the entry for `address` is about to be changed. */
EXPLORE_HOOK(void explore_pages(void *first, size_t count, bool are_taken), )
EXPLORE_HOOK(void explore_remapping(const uint32_t *directory, uint32_t *entry, uintptr_t address), )

/* For reports. The first finds the block from a heap that holds `address`, and where it was
 * allocated. The second prints what it knows of a thread that is not blocked. Either may fail. */
EXPLORE_HOOK(bool explore_find_block(const struct process *process, uintptr_t address,
                                     uintptr_t *start, size_t *size, uintptr_t *pc), false)
EXPLORE_HOOK(bool explore_report_running(const struct thread *thread), false)

/* The life of a thread and of its waits, which kern/explore/runtime/actors.c follows. */
EXPLORE_HOOK(void explore_exec(void), )
EXPLORE_HOOK(void explore_ending(int status), )
EXPLORE_HOOK(void explore_gathers(int id, timeout_t timeout), )
EXPLORE_HOOK(void explore_join(struct thread *thread, timeout_t timeout), )

/* It begins a system call, or what would be one in a user program; it has been chosen to run again;
 * it has caused an event, which others are to hear of unless the answer is false. */
EXPLORE_HOOK(void explore_system_call(enum deed deed), )
EXPLORE_HOOK(void explore_call_returns(int result), )
EXPLORE_HOOK(void explore_resumed(void), )
EXPLORE_HOOK(bool explore_observed(enum event event, sync_object_t *object, struct thread *thread), true)

/* With sched_lock held: the thread to run next. */
EXPLORE_HOOK(struct thread *explore_pick(void), NULL)

/* The explorer's own time. */
EXPLORE_HOOK(nanos_t explore_clock(enum time_use use), 0)

/* A system call or a fault that may be the explorer's own doing. True if it was, and is dealt with. */
EXPLORE_HOOK(bool explore_trap(struct trap_frame *frame), false)
EXPLORE_HOOK(bool explore_fault(struct trap_frame *frame), false)

/* The program prints. Returns whether the text should be shown. */
EXPLORE_HOOK(bool explore_output(const char *text, size_t length), true)

/* The schedule has failed: before the diagnostic is printed, and after. */
EXPLORE_HOOK(void explore_failing(enum failure kind), )
EXPLORE_HOOK(void explore_failed(void), )

/* clang-format on */

#ifndef EXPLORE
#pragma GCC diagnostic pop
#endif
