/* Faults. One in user mode ends its process; one in the kernel ends the run. */
#include <explore_hooks.h>
#include <layout.h>
#include <process.h>
#include <report.h>
#include <segments.h>
#include <space.h>
#include <stack.h>
#include <stdio.h>
#include <string.h>
#include <system_calls.h>
#include <trap.h>
#include <x86.h>

enum { FAULT_ON_WRITE = 2 };

extern char kernel_start[], kernel_read_only_end[];

static const char *const causes[VECTOR_FIRST_INTERRUPT] = {
    [0] = "divided by zero",
    [1] = "hit a debug trap",
    [3] = "hit a breakpoint instruction",
    [6] = "ran an invalid instruction",
    [13] = "broke a protection rule",
    [16] = "had a floating-point error",
    [19] = "had a floating-point error",
};

static void print_page_fault(const struct trap_frame *frame, uintptr_t address, int error)
{
    bool overflows = stack_is_guard(address, from_user_mode(frame) ? frame->esp : (uintptr_t)frame);

    if (error == -E_NO_MEM)
        cprintf("ran out of memory");
    else if (overflows && address >= USER_STACKS && address < USER_LARGE_STACKS)
        cprintf("had a stack overflow\n  after the first %d, a thread has %d KB of stack here, and "
                "on Linux more",
                LARGE_STACKS, THREAD_STACK_SIZE / 1024);
    else if (overflows && address >= USER_LARGE_STACKS && address < USER_MAIN_STACK)
        cprintf("had a stack overflow\n  a thread has %d KB of stack here, whatever it asks for",
                LARGE_STACK_SIZE / 1024);
    else if (overflows)
        cprintf("had a stack overflow");
    else
        cprintf("%s the bad address 0x%08x%s", frame->error & FAULT_ON_WRITE ? "wrote to" : "read",
                address, address < PAGE_SIZE ? " (a null pointer?)" : "");
}

/* gcc gives no frame to a small function that needs no stack, so a backtrace would skip its caller.
 * Such a function is known by the word on top of the stack: it follows a call of code that begins
 * just before `pc`, and not with `push %ebp`. */
static bool is_frameless(uintptr_t pc, uintptr_t top_word)
{
    enum { CALL = 0xe8, CALL_SIZE = 5, PUSH_EBP = 0x55, SMALL = 256 };

    if (top_word < (uintptr_t)kernel_start + CALL_SIZE ||
        top_word >= (uintptr_t)kernel_read_only_end)
        return false;
    const uint8_t *call = (const uint8_t *)top_word - CALL_SIZE;
    uintptr_t offset;
    memcpy(&offset, call + 1, sizeof offset);
    uintptr_t function = top_word + offset;
    return *call == CALL && pc - function < SMALL && function >= (uintptr_t)kernel_start &&
           function < (uintptr_t)kernel_read_only_end && *(const uint8_t *)function != PUSH_EBP;
}

static void report_trap_frames(struct trap_frame *frame)
{
    /* In kernel mode the processor pushes no esp: the field is the top of the interrupted stack. */
    uintptr_t caller[] = {frame->link_ebp, frame->esp};
    uintptr_t link[] = {(uintptr_t)caller, frame->link_pc};
    bool skips_caller = !from_user_mode(frame) && is_frameless(frame->eip, frame->esp);

    report_frames(current, skips_caller ? (uintptr_t)link : (uintptr_t)frame);
}

static int signal_for(unsigned vector)
{
    if (vector == 0 || vector == 16 || vector == 19)
        return SIGNAL_ARITHMETIC;
    return vector == 6 ? SIGNAL_ILLEGAL : vector <= 3 ? SIGNAL_TRAP : SIGNAL_BAD_ADDRESS;
}

void fault(struct trap_frame *frame)
{
    uintptr_t address = read_cr2();
    bool by_user = from_user_mode(frame);
    int error = -E_FAULT;

    if (explore_fault(frame))
        return;
    if (by_user) {
        __asm__ volatile("sti" : : : "memory");
        if (frame->vector == VECTOR_PAGE_FAULT)
            error = space_prepare(current->space, address, 1, frame->error & FAULT_ON_WRITE);
        if (error == 0)
            return; /* the first use of a page of stack or of zero-filled data */
        if (signal_catch_fault(signal_for(frame->vector), address))
            return;
    }
    report_begin(FAILURE_FAULT);
    cprintf("fault: %s ", current->name);
    if (frame->vector == VECTOR_PAGE_FAULT)
        print_page_fault(frame, address, error);
    else if (causes[frame->vector])
        cprintf("%s", causes[frame->vector]);
    else
        cprintf("caused exception %u", frame->vector);
    cprintf("\n");
    report_trap_frames(frame);
    if (!by_user)
        report_end_and_halt();
    report_end();
    process_end(current->process, -E_FAULT, FAILURE_FAULT);
}

void double_fault(void)
{
    const struct task_state *task = segments_faulted_task();
    uintptr_t link[] = {task->ebp, task->eip + 1};

    report_begin(FAILURE_FAULT);
    cprintf("fault: %s had a %s\n", current->name,
            stack_is_guard(read_cr2(), task->esp) ? "stack overflow in the kernel"
                                                  : "double fault");
    report_frames(current, (uintptr_t)link);
    report_end_and_halt();
}
