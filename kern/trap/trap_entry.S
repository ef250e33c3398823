/* The way into `trap` and the way back. Together with the processor it builds a trap_frame. */
#include <segments.h>

    .text

/* One entry for each vector, 16 bytes apart. The processor pushes an error code for only some. */
    .balign 16
    .globl trap_vectors
trap_vectors:
    .set vector, 0
    .rept 0x81
    .balign 16
    .if vector != 8 && (vector < 10 || vector > 14) && vector != 17 && vector != 21
    pushl $0
    .endif
    pushl $vector
    jmp trap_entry
    .set vector, vector + 1
    .endr

    .globl trap_entry
    .type trap_entry, @function
trap_entry:
    pushl %ds
    pushl %es
    pushl %fs
    pushl %gs
    pushal
    pushl 56(%esp)              /* link_pc, from eip */
    pushl %ebp                  /* link_ebp */
    movl %esp, %ebp
    movl $KERNEL_DATA, %eax
    movl %eax, %ds
    movl %eax, %es
    movl $CPU_SEGMENT, %eax
    movl %eax, %fs
    cld
    pushl %ebp
    call trap
    addl $4, %esp
trap_return:
    addl $8, %esp
    popal
    popl %gs
    popl %fs
    popl %es
    popl %ds
    addl $8, %esp               /* vector and error */
    iret
    .size trap_entry, . - trap_entry

    .globl trap_resume
    .type trap_resume, @function
trap_resume:
    cli
    movl 4(%esp), %esp
    jmp trap_return
    .size trap_resume, . - trap_resume

    .section .note.GNU-stack, "", @progbits
