/* void context_switch(uintptr_t **save, uintptr_t *load)
 *
 * Leaves a switch_frame (sched.h) on this stack, stores the stack pointer in *save, and returns on
 * the stack `load`. The C calling convention has already saved the other registers. */
    .text
    .globl context_switch
    .type context_switch, @function
context_switch:
    .cfi_sections .debug_frame
    .cfi_startproc
    movl 4(%esp), %eax
    movl 8(%esp), %edx
    pushl %ebp
    .cfi_adjust_cfa_offset 4
    .cfi_rel_offset %ebp, 0
    pushl %ebx
    .cfi_adjust_cfa_offset 4
    .cfi_rel_offset %ebx, 0
    pushl %esi
    .cfi_adjust_cfa_offset 4
    .cfi_rel_offset %esi, 0
    pushl %edi
    .cfi_adjust_cfa_offset 4
    .cfi_rel_offset %edi, 0
    movl %esp, (%eax)
    movl %edx, %esp
    popl %edi
    .cfi_adjust_cfa_offset -4
    popl %esi
    .cfi_adjust_cfa_offset -4
    popl %ebx
    .cfi_adjust_cfa_offset -4
    popl %ebp
    .cfi_adjust_cfa_offset -4
    ret
    .cfi_endproc
    .size context_switch, . - context_switch

    .section .note.GNU-stack, "", @progbits
