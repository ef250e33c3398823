/* Where the kernel sends a thread that has a signal to handle. The thread may have been at any
 * instruction, so this keeps every register, and then simply returns there. */
    .cfi_sections .debug_frame
    .text
    .globl signal_entry
    .type signal_entry, @function
signal_entry:
    .cfi_startproc
    .cfi_signal_frame
    pushl %ebp
    .cfi_def_cfa_offset 8
    .cfi_offset %ebp, -8
    movl %esp, %ebp
    .cfi_def_cfa_register %ebp
    pushfl
    pushal
    leal -512(%esp), %esp
    andl $-16, %esp
    fxsave (%esp)
    fninit
    cld
    call signal_arrived
    fxrstor (%esp)
    leal -36(%ebp), %esp
    popal
    popfl
    popl %ebp
    .cfi_def_cfa %esp, 4
    ret
    .cfi_endproc
    .size signal_entry, . - signal_entry

    .section .note.GNU-stack, "", @progbits
