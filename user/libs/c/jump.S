/* setjmp and longjmp. They keep every register that a caller might expect a call to preserve. */
#ifdef EXPLORE
#include <port.h>
#endif

/* The pass that shows accesses to the explorer does not read assembly files. */
.macro uses_buffer how
#ifdef EXPLORE
    cmpl $0, explore_caller
    je 1f
    movl 4(%esp), %eax
    pushl $(\how | 24 << ACCESS_SIZE_SHIFT)
    call explore_log_library
1:
#endif
.endm

    .text

    .globl setjmp
    .type setjmp, @function
setjmp:
    uses_buffer ACCESS_WRITE
    movl 4(%esp), %eax
    movl %ebx, 0(%eax)
    movl %esi, 4(%eax)
    movl %edi, 8(%eax)
    movl %ebp, 12(%eax)
    leal 4(%esp), %ecx      /* the stack as it will be after the return */
    movl %ecx, 16(%eax)
    movl (%esp), %ecx
    movl %ecx, 20(%eax)
    xorl %eax, %eax
    ret
    .size setjmp, . - setjmp

    .globl longjmp
    .type longjmp, @function
longjmp:
    uses_buffer ACCESS_READ
    movl 4(%esp), %ecx
    movl 8(%esp), %eax
    cmpl $1, %eax           /* 0 becomes 1 */
    adcl $0, %eax
    movl 0(%ecx), %ebx
    movl 4(%ecx), %esi
    movl 8(%ecx), %edi
    movl 12(%ecx), %ebp
    movl 16(%ecx), %esp
    jmp *20(%ecx)
    .size longjmp, . - longjmp
