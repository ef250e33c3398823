#include <apic.h>
#include <calls.h>
#include <console_input.h>
#include <layout.h>
#include <process.h>
#include <sched.h>
#include <segments.h>
#include <sharing.h>
#include <syscall.h>
#include <timer.h>
#include <trap.h>
#include <x86.h>

enum { INTERRUPT_GATE = 0x8e, TASK_GATE = 0x85, OPEN_TO_USER = 0x60, ENTRY_SIZE = 16 };

extern const char trap_vectors[];

static LASTING uint64_t idt[SYSCALL_VECTOR + 1];

static uint64_t gate(unsigned segment, uintptr_t entry, unsigned type)
{
    return (uint64_t)((entry & 0xffff0000) | type << 8) << 32 | segment << 16 | (entry & 0xffff);
}

void trap_init(void)
{
    struct table_pointer pointer = {sizeof idt - 1, idt};

    if (this_cpu()->index == 0) {
        for (int vector = 0; vector <= SYSCALL_VECTOR; vector++) {
            bool open = vector == SYSCALL_VECTOR || vector == VECTOR_BREAKPOINT;

            idt[vector] = gate(KERNEL_CODE, (uintptr_t)&trap_vectors[vector * ENTRY_SIZE],
                               INTERRUPT_GATE | (open ? OPEN_TO_USER : 0));
        }
        idt[VECTOR_DOUBLE_FAULT] = gate(DOUBLE_FAULT_TASK, 0, TASK_GATE);
    }
    __asm__ volatile("lidt %0" : : "m"(pointer) : "memory");
}

void interrupt_run(void (*handler)(void *), void *argument)
{
    explore_point();
    __asm__ volatile("int %0" : : "i"(VECTOR_SOFTWARE), "a"(handler), "d"(argument) : "memory");
}

/* Every handler runs with interrupts off. On the way out the interrupted thread may lose its CPU,
 * in kernel mode as in user mode; it finishes this function when it gets one again. */
static void interrupt(struct trap_frame *frame)
{
    bool slice_over = false;

    this_cpu()->interrupts_off += OFF_FOR_HANDLER;
    if (frame->vector == VECTOR_SOFTWARE)
        ((void (*)(void *))frame->eax)((void *)frame->edx);
    else if (frame->vector != VECTOR_SPURIOUS)
        apic_acknowledge();
    if (frame->vector == VECTOR_INPUT)
        console_interrupt();
    if (frame->vector == VECTOR_TIMER) {
        job_check_time_limit();
        slice_over = timer_interrupt();
    }
    if (frame->eflags & EFLAGS_INTERRUPTS)
        sched_preempt(slice_over);
    this_cpu()->interrupts_off -= OFF_FOR_HANDLER;
}

/* On the way back to user mode, for a thread that has a signal or whose process is ending. */
static void divert(struct trap_frame *frame, bool may_signal)
{
    __asm__ volatile("sti" : : : "memory");
    if (may_signal && !current->process->ending)
        signal_deliver(frame);
    if (current->process->ending && (frame->vector < VECTOR_FIRST_INTERRUPT || !sharing_is_busy()))
        thread_exit(-E_KILLED);
}

/* Called by trap_entry.S, with interrupts off. */
IN_REGISTERS void trap(struct trap_frame *frame)
{
    bool may_signal = !exploring() || frame->vector < VECTOR_FIRST_INTERRUPT;

    if (frame->vector == SYSCALL_VECTOR) {
        __asm__ volatile("sti" : : : "memory");
        if ((may_signal = !explore_trap(frame)))
            frame->eax = system_call(frame->eax, frame->edx);
    } else {
        frame->link_pc++; /* a backtrace expects an address past the instruction */
        if (frame->vector < VECTOR_FIRST_INTERRUPT)
            fault(frame);
        else
            interrupt(frame);
    }
    if (from_user_mode(frame) && unlikely(current->signal_due || current->process->ending))
        divert(frame, may_signal);
    /* No move to another CPU once the way back has loaded this CPU's %gs. */
    __asm__ volatile("cli" : : : "memory");
}
