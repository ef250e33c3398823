#include <layout.h>
#include <paging.h>
#include <segments.h>
#include <trap_frame.h>
#include <upcalls.h>
#include <x86.h>

enum { CODE = 0x9a, DATA = 0x92, TASK_STATE = 0x89, RING_3 = 0x60 };

static LASTING struct tables {
    uint64_t gdt[DOUBLE_FAULT_TASK / 8 + 1];
    struct task_state task, double_fault_task;
    uint32_t double_fault_stack[1024];
} tables[CPUS_MAX];

static uint64_t descriptor(uintptr_t base, uint32_t limit, unsigned access, unsigned flags)
{
    uint32_t low = base << 16 | (limit & 0xffff);
    uint32_t high =
        (base & 0xff000000) | flags << 20 | (limit & 0xf0000) | access << 8 | (base >> 16 & 0xff);

    return (uint64_t)high << 32 | low;
}

/* All 4 GB, starting from `base` and wrapping round. */
static uint64_t whole_segment(uintptr_t base, unsigned access)
{
    return descriptor(base, 0xfffff, access, 0xc);
}

static uint64_t task_segment(struct task_state *task)
{
    task->io_map = sizeof *task; /* no map, so user programs have no ports */
    return descriptor((uintptr_t)task, sizeof *task - 1, TASK_STATE, 0);
}

/* A fault with no stack left to report it on becomes a double fault, and that switches to a task
 * with a stack of its own. */
static void prepare_double_fault(struct tables *own)
{
    own->double_fault_task = (struct task_state){
        .cr3 = (uintptr_t)kernel_directory,
        .eip = (uintptr_t)double_fault,
        .eflags = EFLAGS_ALWAYS,
        .esp = (uintptr_t)(own->double_fault_stack + ARRAY_SIZE(own->double_fault_stack)),
        .cs = KERNEL_CODE,
        .ss = KERNEL_DATA,
        .ds = KERNEL_DATA,
        .es = KERNEL_DATA,
        .fs = CPU_SEGMENT,
    };
}

void segments_init(struct cpu *cpu)
{
    struct tables *own = &tables[cpu - all_cpus];
    struct table_pointer pointer = {sizeof own->gdt - 1, own->gdt};

    cpu->self = cpu;
    cpu->index = cpu - all_cpus;
    cpu->interrupts_off = OFF_FOR_INTR_SAVE; /* until it first idles */
    prepare_double_fault(own);
    own->task.ss0 = KERNEL_DATA;
    own->gdt[KERNEL_CODE / 8] = whole_segment(0, CODE);
    own->gdt[KERNEL_DATA / 8] = whole_segment(0, DATA);
    own->gdt[USER_CODE / 8] = whole_segment(0, CODE | RING_3);
    own->gdt[USER_DATA / 8] = whole_segment(0, DATA | RING_3);
    own->gdt[CPU_SEGMENT / 8] = whole_segment((uintptr_t)cpu, DATA);
    own->gdt[THREAD_SEGMENT / 8] = whole_segment(0, DATA | RING_3);
    own->gdt[TASK / 8] = task_segment(&own->task);
    own->gdt[DOUBLE_FAULT_TASK / 8] = task_segment(&own->double_fault_task);
    __asm__ volatile("lgdt %0; ljmp %1, $1f; 1:"
                     "movw %w2, %%ds; movw %w2, %%es; movw %w2, %%ss; movw %w2, %%gs;"
                     "movw %w3, %%fs; ltr %w4"
                     :
                     : "m"(pointer), "i"(KERNEL_CODE), "r"(KERNEL_DATA), "r"(CPU_SEGMENT), "r"(TASK)
                     : "memory");
}

void segments_set_thread(struct cpu *cpu, uintptr_t kernel_stack, uintptr_t thread_pointer)
{
    struct tables *own = &tables[cpu->index];

    own->task.esp0 = kernel_stack;
    /* This takes effect when the return to user mode loads %gs. */
    own->gdt[THREAD_SEGMENT / 8] = whole_segment(thread_pointer, DATA | RING_3);
}

const struct task_state *segments_faulted_task(void)
{
    return &tables[this_cpu()->index].task;
}
