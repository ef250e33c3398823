/* How the processor numbers traps, and what one leaves on the stack. */
#pragma once

#include <defs.h>

enum {
    VECTOR_BREAKPOINT = 3,
    VECTOR_DOUBLE_FAULT = 8,
    VECTOR_PAGE_FAULT = 14,
    VECTOR_FIRST_INTERRUPT = 32,
    VECTOR_TIMER = 32,
    VECTOR_INPUT,      /* the serial port or the keyboard */
    VECTOR_RESCHEDULE, /* from a CPU that has made a more urgent thread runnable */
    VECTOR_SOFTWARE,   /* interrupt_run */
    VECTOR_SPURIOUS = 47,
    /* and SYSCALL_VECTOR, from <calls.h> */
};

/* What trap_entry.S and the processor push, lowest address first. */
struct trap_frame {
    uintptr_t link_ebp, link_pc; /* shaped like a call, so that a backtrace passes through */
    uint32_t edi, esi, ebp, unused, ebx, edx, ecx, eax;
    uint32_t gs, fs, es, ds;
    uint32_t vector, error;
    uint32_t eip, cs, eflags;
    uint32_t esp, ss; /* only from user mode */
};

/* The operand of lgdt and lidt. */
struct table_pointer {
    uint16_t limit;
    const void *table;
} __attribute__((packed));

static inline bool from_user_mode(const struct trap_frame *frame)
{
    return (frame->cs & 3) != 0;
}
