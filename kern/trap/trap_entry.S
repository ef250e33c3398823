/* The way into `trap` and the way back. Together with the processor it builds a trap_frame. */
#include <segments.h>

/* The .cfi lines produce no code. They tell a debugger where the interrupted code's registers are,
 * counting from the "frame address", which here is that of the eip that the processor pushed. */
    .cfi_sections .debug_frame

.macro begin_frame pushed
    .cfi_startproc simple
    .cfi_signal_frame
    .cfi_def_cfa %esp, \pushed
    .cfi_offset %eip, 0
    /* The old esp: at offset 12 if the cs at offset 4 is a user's, and otherwise offset 12 itself.
     * In DWARF: val_expression esp { plus 12; dup; minus 8; deref; and 3; if (it) deref }. */
    .cfi_escape 0x16, 4, 14, 0x23, 12, 0x12, 0x38, 0x1c, 6, 0x33, 0x1a, 0x30, 0x29, 0x28, 1, 0, 6
.endm

.macro pushes bytes, instruction:vararg
    \instruction
    .cfi_adjust_cfa_offset \bytes
.endm

    .text

/* One entry for each vector, 16 bytes apart. The processor pushes an error code for only some. */
    .balign 16
    .globl trap_vectors
trap_vectors:
    begin_frame 0
    .set vector, 0
    .rept 0x81
    .balign 16
    .cfi_def_cfa_offset 4
    .if vector != 8 && (vector < 10 || vector > 14) && vector != 17 && vector != 21
    .cfi_def_cfa_offset 0
    pushes 4, pushl $0
    .endif
    pushes 4, pushl $vector
    jmp trap_entry
    .set vector, vector + 1
    .endr
    .cfi_endproc

    .globl trap_entry
    .type trap_entry, @function
trap_entry:
    begin_frame 8
    pushes 4, pushl %ds
    pushes 4, pushl %es
    pushes 4, pushl %fs
    pushes 4, pushl %gs
    pushes 32, pushal
    .cfi_remember_state
    .cfi_rel_offset %edi, 0
    .cfi_rel_offset %esi, 4
    .cfi_rel_offset %ebp, 8
    .cfi_rel_offset %ebx, 16
    .cfi_rel_offset %edx, 20
    .cfi_rel_offset %ecx, 24
    .cfi_rel_offset %eax, 28
    pushes 4, pushl 56(%esp)    /* link_pc, from eip */
    pushes 4, pushl %ebp        /* link_ebp */
    movl %esp, %ebp
    movl $KERNEL_DATA, %eax
    movl %eax, %ds
    movl %eax, %es
    movl $CPU_SEGMENT, %eax
    movl %eax, %fs
    cld
    movl %ebp, %eax
    call trap
trap_return:
    pushes -8, addl $8, %esp
    popal
    .cfi_restore_state
    .cfi_def_cfa_offset 24
    pushes -4, popl %gs
    pushes -4, popl %fs
    pushes -4, popl %es
    pushes -4, popl %ds
    pushes -8, addl $8, %esp    /* vector and error */
    iret
    .cfi_endproc
    .size trap_entry, . - trap_entry

    .globl trap_resume
    .type trap_resume, @function
trap_resume:
    cli
    movl %eax, %esp
    jmp trap_return
    .size trap_resume, . - trap_resume

    .section .note.GNU-stack, "", @progbits
