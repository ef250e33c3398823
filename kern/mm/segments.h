/* Segments. All are flat, apart from one that finds a CPU's own data and one that finds a user
 * thread's. Each CPU has its own table. Assembly files include this too. */
#pragma once

#define KERNEL_CODE       0x08
#define KERNEL_DATA       0x10
#define USER_CODE         0x1b
#define USER_DATA         0x23
#define CPU_SEGMENT       0x28
#define THREAD_SEGMENT    0x33
#define TASK              0x38
#define DOUBLE_FAULT_TASK 0x40

#ifndef __ASSEMBLER__

#include <cpu.h>

/* The processor's task-state segment. */
struct task_state {
    uint32_t previous, esp0, ss0, other_rings[4], cr3, eip, eflags;
    uint32_t eax, ecx, edx, ebx, esp, ebp, esi, edi, es, cs, ss, ds, fs, gs, ldt;
    uint16_t debug, io_map;
};

/* The first thing that a CPU does: `this_cpu` and `current` work from then on. */
void segments_init(struct cpu *cpu);

/* Prepares the CPU to run a user thread, whose traps will use the stack below `kernel_stack`. */
void segments_set_thread(struct cpu *cpu, uintptr_t kernel_stack, uintptr_t thread_pointer);

/* The registers as they were when this CPU had a double fault. */
const struct task_state *segments_faulted_task(void);

#endif
