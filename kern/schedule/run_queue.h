/* The run queues, and the two steps that every wake-up and every wait takes: making a thread
 * runnable, and switching to the next. They are inline because that is most of what a wait costs.
 * Everything here needs sched_lock. */
#pragma once

#include <observe.h>
#include <sched.h>
#include <thread.h>

enum { PRIORITY_IDLE = PRIORITY_MIN - 1 };

extern list_link_t run_queues[PRIORITY_MAX + 1];
extern uint32_t run_queues_occupied; /* a bit for each queue that is not empty */

/* Interrupts the CPU with the least urgent thread, if `priority` beats that. It may be our own,
 * which then switches as soon as it turns interrupts on. */
void sched_find_cpu(int priority);

/* Gives the CPU the thread's address space. */
void sched_load_space(struct cpu *cpu, struct thread *thread);

/* Says whether any thread is runnable, and if so stores the highest priority among them. */
ALWAYS_INLINE bool find_runnable(int *priority)
{
    bool found;

    __asm__("bsrl %2, %0" : "=r"(*priority), "=@ccnz"(found) : "m"(run_queues_occupied));
    return found;
}

/* Queues the thread, and interrupts a CPU that is running something less urgent. */
ALWAYS_INLINE void sched_make_runnable(struct thread *thread)
{
    int priority = thread->priority;

    thread->state = THREAD_RUNNABLE;
    list_push_back(&run_queues[priority], &thread->run_link);
    __asm__("btsl %1, %0" : "+m"(run_queues_occupied) : "r"(priority) : "cc");
    if (unlikely(cpu_count > 1 || all_cpus[0].priority < priority))
        sched_find_cpu(priority);
}

ALWAYS_INLINE void dequeue(struct thread *thread, int priority)
{
    bool was_alone = thread->run_link.next == thread->run_link.prev;

    list_remove(&thread->run_link);
    if (likely(was_alone))
        __asm__("btrl %1, %0" : "+m"(run_queues_occupied) : "r"(priority) : "cc");
}

ALWAYS_INLINE struct thread *take_next(struct cpu *cpu)
{
    int priority;
    struct thread *next;

    if (exploring()) {
        next = explore_pick();
        priority = next->priority;
    } else if (likely(find_runnable(&priority))) {
        next = container_of(run_queues[priority].next, struct thread, run_link);
    } else {
        cpu->priority = PRIORITY_IDLE;
        return cpu->idle;
    }
    dequeue(next, priority);
    cpu->priority = priority;
    return next;
}

/* Runs another thread. The caller has blocked, ended or been made runnable. Returns when it is next
 * chosen, maybe on another CPU. */
ALWAYS_INLINE void sched_switch(void)
{
    struct cpu *cpu = this_cpu();
    struct thread *previous = cpu->thread, *next = take_next(cpu);

    next->state = THREAD_RUNNING;
    if (exploring() && next == previous) { /* only the explorer may choose the same thread again */
        explore_resumed();
        return;
    }
    observe(EVENT_SWITCH, NULL, next);
    sched_switches++;
    cpu->thread = next;
    if (unlikely((uintptr_t)next->space | (uintptr_t)cpu->space))
        sched_load_space(cpu, next);

    /* The thread's registers wait on its stack: the compiler saves those it is told it will lose.
     */
    uintptr_t **save = &previous->saved_stack, *load = next->saved_stack;
    char fpu[108];
    __asm__ volatile("fnsave %2; call context_switch"
                     : "+a"(save), "+d"(load), "=m"(fpu)
                     : "g"(__builtin_frame_address(0))
                     : "ebx", "ecx", "esi", "edi", "memory", "cc");
    __asm__ volatile("frstor %0" : : "m"(fpu));
    explore_resumed();
}
