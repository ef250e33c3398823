/* Where things are in an address space. Assembly files include this too.
 *
 *     0x00000000   unmapped, to catch null pointers
 *     0x00001000   physical memory, at its own addresses; the kernel starts at 1 MB
 *     0x20000000   kernel stacks, each above a guard
 *     0x40000000   the user program: code, data, then the heap
 *     0x70000000   windows on the memory that a job shares (libs/posix_calls.h)
 *     0x80000000   user threads' stacks, each above a guard: a small one for every thread
 *     0xe0000000   the same, as large as on Linux, for as many as fit; the first thread's is last
 *     0xfec00000   devices
 */
#pragma once

#define PAGE_SIZE  4096
#define MEMORY_MAX 0x08000000 /* physical memory beyond this is left unused */

#define AP_START_PAGE 0x7000 /* where the other CPUs start, in real mode */

#define KERNEL_STACKS     0x20000000U
#define KERNEL_STACK_SLOT 0x8000
#define KERNEL_STACK_SIZE 0x4000 /* the rest of the slot is the guard */

#define USER_START        0x40000000U
#define USER_STACKS       0x80000000U
#define USER_STACK_SLOT   0x80000
#define USER_STACK_GUARD  0x10000
#define USER_LARGE_STACKS 0xe0000000U /* THREADS_MAX slots above USER_STACKS */
#define USER_LARGE_SLOT   0x800000
#define USER_MAIN_STACK   0xfe000000U
#define USER_END          0xfe800000U

/* The size of the slot in which an address on a user's stack lies. Slots are aligned to that. */
#define USER_SLOT_AT(address) ((address) >= USER_LARGE_STACKS ? USER_LARGE_SLOT : USER_STACK_SLOT)

#define DEVICES 0xfec00000U

/* Memory that the explorer does not rewind between schedules: large tables that stay the same
 * after boot, and the explorer's own. It must start as zeros. */
#define LASTING __attribute__((section(".bss.lasting")))
