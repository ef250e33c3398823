/* context_switch: eax says where to save this stack's pointer, and edx is the pointer to load.
 *
 * Leaves a switch_frame (sched.h) on this stack, and returns on the other. Its caller, sched_switch,
 * has told the compiler to save any other register that it needs. */
#define INTERRUPTS_OFF %fs:8 /* this_cpu()->interrupts_off: each thread has its own reasons */

    .text
    .globl context_switch
    .type context_switch, @function
context_switch:
    .cfi_sections .debug_frame
    .cfi_startproc
    pushl %ebp
    .cfi_adjust_cfa_offset 4
    .cfi_rel_offset %ebp, 0
    pushl INTERRUPTS_OFF
    .cfi_adjust_cfa_offset 4
    movl %esp, (%eax)
    movl %edx, %esp
    popl INTERRUPTS_OFF
    .cfi_adjust_cfa_offset -4
    popl %ebp
    .cfi_adjust_cfa_offset -4
    ret
    .cfi_endproc
    .size context_switch, . - context_switch

    .section .note.GNU-stack, "", @progbits
