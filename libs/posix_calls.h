/* The little that the POSIX library cannot do for itself: memory that processes share, signals, and
 * a thread's policy. As in <system_calls.h>, the kernel defines these and the library has stubs. */
#pragma once

#include <timeout.h>

/* Shared memory. A job has SHARED_SIZE bytes of it, which start as zeros. Each of its processes
 * sees them at the same addresses, through three windows. The library's is always open. The other
 * two are for the program, and are open only where that process has opened them.
 *
 * An object that is initialized in any of the windows has a handle that the whole job can use. The
 * mutex at the very start is the library's: a thread that holds it is not stopped or ended by a
 * signal until it lets go. */
#define SHARED_SIZE      0x04000000U
#define GIVEN_FILES      0x70000000U /* the module of files from the host, to be read only */
#define SHARED_LIBRARY   (GIVEN_FILES + SHARED_SIZE)
#define SHARED_WRITABLE  (SHARED_LIBRARY + SHARED_SIZE)
#define SHARED_READ_ONLY (SHARED_WRITABLE + SHARED_SIZE)
#define SHARED_END       (SHARED_READ_ONLY + SHARED_SIZE)

static inline bool is_shared(const volatile void *address)
{
    return (uintptr_t)address >= SHARED_LIBRARY && (uintptr_t)address < SHARED_END;
}

/* Gives the caller's process the library's window and the given files. A fork keeps them.
 * -E_NO_MEM also if the program's own variables reach that far. */
int sys_share(void);

/* Opens or closes whole pages of one of the program's two windows. */
int sys_set_window(uintptr_t address, int size, int open);

/* Returns a set of GIVEN_ flags: what the host has supplied. */
enum { GIVEN_ANY = 1, GIVEN_INPUT = 2 };
int sys_given(void);

/* Once a job shares memory, the end of each of its processes leaves every other thread a notice,
 * which ends its waits that have WAIT_ENDINGS. This clears the caller's, and says if it had one. */
int sys_take_endings(void);

/* Returns whether the caller's job has such a process, and it has not ended. */
int sys_process_lives(int pid);

/* Signals. Their numbers, and what each does by default, are those of Linux. */
enum {
    SIGNAL_ILLEGAL = 4,
    SIGNAL_TRAP = 5,
    SIGNAL_ARITHMETIC = 8,
    SIGNAL_KILL = 9,
    SIGNAL_BAD_ADDRESS = 11,
    SIGNAL_CHILD = 17,
    SIGNAL_CONTINUE = 18,
    SIGNAL_STOP = 19,
    SIGNAL_FIRST_QUEUED = 32, /* a lower one that is already pending is not added again */
    SIGNAL_MAX = 64,
    SIGNALS_PENDING_MAX = 256, /* in one process, of those that queue */
};

typedef uint64_t signal_set_t;

#define SIGNAL_BIT(number) ((signal_set_t)1 << ((number)-1))
#define ALL_SIGNALS        (~(signal_set_t)0)

/* One signal that has been sent. `code` is Linux's si_code. */
struct signal_note {
    int number, code, sender;
    int value; /* the sender's own; a child's wait status; or the address of a fault */
};

enum { SENT_TO_THREAD = -6, SENT_BY_KERNEL = 0x80 };

/* Sends a signal to the process `id`, to the group `-id`, or to the whole job if `id` is 0. With
 * SENT_TO_THREAD, `id` is a thread of the caller's process. The number 0 only tests that there is
 * one. -E_LIMIT. */
int sys_signal_send(int id, int number, int code, int value);

/* Says what the process does with a signal, and returns what it did before.
 *
 * A thread that has a caught signal to handle calls `entry` as if by a `call` instruction, wherever
 * it is, when it next leaves the kernel; `entry` must keep every register. Until it has taken the
 * signal by sys_signal_next, its waits that have WAIT_SIGNALS end with -E_SIGNAL. */
enum signal_action { SIGNAL_DEFAULT, SIGNAL_IGNORE, SIGNAL_CATCH, SIGNAL_AS_BEFORE };
int sys_signal_action(int number, enum signal_action action, uintptr_t entry);

/* Has the end of its parent send the process this signal, unless it is 0. */
int sys_signal_when_orphaned(int number);

/* Takes a caught signal that the caller is to handle now. -E_NOT_FOUND. */
int sys_signal_next(struct signal_note *note);

/* The signals that the caller blocks become `blocked & keep | add`. Threads inherit the set. */
int sys_signal_mask(signal_set_t keep, signal_set_t add, signal_set_t *previous);
int sys_signals_pending(signal_set_t *pending);

/* Waits for one of the `wanted` signals, and takes it unhandled. */
int sys_signal_take(signal_set_t wanted, struct signal_note *note, timeout_t timeout);

/* sys_wait, with a `pid` as for sys_signal_send and a status as Linux lays it out. The options add
 * news of a child that is still there. */
enum { REPORT_STOPPED = 2, REPORT_CONTINUED = 8 };
int sys_wait_status(int pid, int options, int *status, timeout_t timeout);

/* Moves a process of the job to `group` if that is positive, and returns its group. A child starts
 * in its parent's. */
int sys_process_group(int pid, int group);

/* Returns the parent's id: 0 in a job's first process, and 1 if the parent has ended. */
int sys_getppid(void);

/* What the object of an inherited handle was like at the fork, for a child that makes its own copy:
 * a semaphore's value, a read/write lock's readers, or one of these for a lock that one thread
 * held. 0 for anything else. */
enum { HELD_BY_FORKER = -1, HELD_BY_ANOTHER = -2 };
int sys_state_at_fork(int handle);

/* Returns the caller's interrupt flag. Unlike thread_is_interrupted, it is no scheduling point. */
int sys_peek_interrupt(void);

/* A thread's schedule is its own priority, plus SCHEDULE_UNSLICED if it keeps its CPU against
 * others of that priority. sys_thread_start is sys_thread_create, for a thread that is born with
 * one and has two arguments. Unless `id` is 0, it stores the id there before the thread starts. */
enum { SCHEDULE_PRIORITY = 0xff, SCHEDULE_UNSLICED = 0x100, SCHEDULE_INHERITED = -1 };
int sys_thread_start(uintptr_t entry, uintptr_t first, uintptr_t second, int schedule,
                     uintptr_t id);
int sys_set_schedule(int id, int schedule);
int sys_get_schedule(int id);
