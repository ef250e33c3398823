/* The scheduler: strict priorities, and round robin within one. All CPUs share the run queues. */
#pragma once

#include <spinlock.h>
#include <tcb.h>

/* Guards the run queues, the timer queue, the links of every wait queue, and the tables of threads
 * and processes. It is held across a switch: the thread that is switched to releases it. */
extern spinlock_t sched_lock;

/* What a thread that is not running has at its saved_stack. */
struct switch_frame {
    uintptr_t interrupts_off, edi, esi, ebx, ebp, eip;
};

extern unsigned sched_switches, sched_preemptions; /* since boot */

void sched_init(void);

/* Makes the code that is running into this CPU's idle thread, which then calls sched_idle. */
void sched_init_cpu(struct thread *idle);
NORETURN void sched_idle(void);

/* At the end of an interrupt: switches if a higher priority is runnable, or an equal one and the
 * running thread's time slice is over. */
void sched_preempt(bool slice_over);

/* The rest need sched_lock. */

/* Queues the thread, and interrupts a CPU that is running something less urgent. */
void sched_make_runnable(struct thread *thread);

/* Runs another thread. The caller has blocked, ended or been made runnable. Returns when it is next
 * chosen, maybe on another CPU. */
#ifdef OBSERVE
__attribute__((noinline)) /* the explorer and GDB know a stopped thread by this frame */
#endif
void sched_switch(void);

/* What a new thread does first, in place of returning from sched_switch. Releases the lock. */
void sched_enter_thread(void);

/* Changes the priority at which the thread runs. */
void sched_set_priority(struct thread *thread, int priority);

/* Gives the running thread an address space, or none. */
void sched_set_space(struct address_space *space);
