/* Signals: which are pending, which thread is to have each, and what happens to one that nobody
 * catches. The handlers are the user library's. Everything here is guarded by sched_lock. */
#pragma once

#include <posix_calls.h>
#include <sync_object.h>

struct process;
struct trap_frame;

struct process_signals {
    list_link_t pending; /* by number, then by age */
    int pending_count;
    signal_set_t caught, ignored;
    uintptr_t entry;
    int fatal;         /* the one that ended the process, or 0 */
    int when_orphaned; /* the one that its parent's end sends it, or 0 */
    bool stopped;
    int news; /* a wait status that tells of a stop or a continuation, until the parent has it */
    wait_queue_t continued;
};

enum { STATUS_STOPPED = 0x7f, STATUS_CONTINUED = 0xffff };

/* signals.c. These need sched_lock. */

void signals_init(struct process *process);

/* Adds a pending signal for the process, or for its thread `thread_id` unless that is 0. */
int signals_post(struct process *process, int thread_id, struct signal_note note);

/* Acts on the pending signals again, after a change to who blocks, awaits or catches them. */
void signals_route(struct process *process);

/* Those that were for this thread alone go with it, and the rest are for others now. */
void signals_thread_ends(struct thread *thread);

/* Takes the first signal of the set that the caller may have. With `chosen`, only one for which it
 * is the thread chosen. Returns whether there was one. */
bool signals_take(signal_set_t set, bool chosen, struct signal_note *note);
signal_set_t signals_pending(void);
void signals_discard(struct process *process, signal_set_t set);

/* How the process ended, as Linux lays that out. */
int signals_wait_status(const struct process *process);

/* The process has ended. */
void signals_finish(struct process *process);

/* signal_calls.c. These take sched_lock. */

/* The caller is about to return to user mode, and `signal_due` is set: has it go to its handler. */
void signal_deliver(struct trap_frame *frame);

/* The caller has had a fault in user mode. Returns whether a handler will run for it. */
bool signal_catch_fault(int number, uintptr_t address);
