/* What each CPU keeps for itself. In the kernel, the %fs segment is the CPU's own struct cpu. */
#pragma once

#include <timeout.h>

enum { CPUS_MAX = 8 };

struct thread;
struct address_space;

struct cpu {
    struct cpu *self;
    struct thread *thread;   /* the one that it is running */
    unsigned interrupts_off; /* the sum of the reasons below; interrupts are on if it is 0 */
    int index;
    int apic_id;

    /* Guarded by sched_lock. */
    struct thread *idle;
    struct address_space *space; /* loaded now; NULL for the kernel's */
    int priority;                /* of its thread, or of the one that it has been told to run */
    nanos_t slice_end;
    nanos_t alarm; /* when its timer will interrupt */
};

extern struct cpu all_cpus[CPUS_MAX];
extern int cpu_count;

/* Reasons for interrupts to be off. Each has a field of bits to be counted in. */
enum {
    OFF_FOR_INTR_SAVE = 1 << 0,
    OFF_FOR_INTR_SAVE_MASK = (1 << 12) - 1,
    OFF_FOR_SPINLOCK = 1 << 12,
    OFF_FOR_CORE_LOCK = 1 << 20,
    OFF_FOR_HANDLER = 1 << 26,
};

/* The answer holds only while interrupts are off: otherwise the caller may move to another CPU. */
ALWAYS_INLINE struct cpu *this_cpu(void)
{
    struct cpu *cpu;

    __asm__ volatile("movl %%fs:%c1, %0" : "=r"(cpu) : "i"(offsetof(struct cpu, self)));
    return cpu;
}

/* One instruction, so a move to another CPU cannot split it. */
ALWAYS_INLINE struct thread *current_thread(void)
{
    struct thread *thread;

    __asm__("movl %%fs:%c1, %0" : "=r"(thread) : "i"(offsetof(struct cpu, thread)));
    return thread;
}

#define current (current_thread())

ALWAYS_INLINE unsigned interrupts_off(void)
{
    unsigned reasons;

    __asm__ volatile("movl %%fs:%c1, %0"
                     : "=r"(reasons)
                     : "i"(offsetof(struct cpu, interrupts_off))
                     : "memory");
    return reasons;
}

/* Turns interrupts off for one more reason. */
ALWAYS_INLINE void interrupts_hold(unsigned reason)
{
    __asm__ volatile("cli; addl %0, %%fs:%c1"
                     :
                     : "ir"(reason), "i"(offsetof(struct cpu, interrupts_off))
                     : "memory", "cc");
}

/* Withdraws the reason, and turns interrupts on if it was the last. */
ALWAYS_INLINE void interrupts_release(unsigned reason)
{
    __asm__ volatile("subl %0, %%fs:%c1; jnz 1f; sti; 1:"
                     :
                     : "ir"(reason), "i"(offsetof(struct cpu, interrupts_off))
                     : "memory", "cc");
}
