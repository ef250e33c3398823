/* context_switch: eax says where to save this stack's pointer, and edx is the pointer to load.
 *
 * Leaves a switch_frame (sched.h) on this stack, and returns on the other. The frame has the
 * registers that a C function must preserve; the caller has saved any others that it needs. */
#define INTERRUPTS_OFF %fs:8 /* this_cpu()->interrupts_off: each thread has its own reasons */

/* The .cfi lines tell a debugger where the registers are. */
.macro save register
    pushl \register
    .cfi_adjust_cfa_offset 4
    .cfi_rel_offset \register, 0
.endm

.macro restore register
    popl \register
    .cfi_adjust_cfa_offset -4
    .cfi_restore \register
.endm

    .text
    .globl context_switch
    .type context_switch, @function
context_switch:
    .cfi_sections .debug_frame
    .cfi_startproc
    save %ebp
    save %ebx
    save %esi
    save %edi
    pushl INTERRUPTS_OFF
    .cfi_adjust_cfa_offset 4
    movl %esp, (%eax)
    movl %edx, %esp /* from here on, we are the other thread */
    popl INTERRUPTS_OFF
    .cfi_adjust_cfa_offset -4
    restore %edi
    restore %esi
    restore %ebx
    restore %ebp
    ret
    .cfi_endproc
    .size context_switch, . - context_switch

    .section .note.GNU-stack, "", @progbits
