/* What instrumented code calls. Each hook takes one word on the stack, and keeps every register but
 * the flags and, for the three that log, eax. They have no source lines, so GDB steps over them. */
#include <port.h>

#define LOOP_FLAG 0x80000000 /* no kind has this bit */

#ifdef KERNEL
#define WRITABLE_START kernel_read_only_end
#define UNDER_CORE_LOCK testl $0x3f00000, %fs:8 /* this_cpu()->interrupts_off */
    .section .bss.lasting, "aw", @nobits
#else
#define WRITABLE_START tls_image
    .section .explore_port, "aw", @nobits
#endif

.macro field name, offset
    .globl \name
    .set \name, explore_port + \offset
.endm

    .balign 4
    .globl explore_port
explore_port:
    .skip PORT_SIZE
    .set next, explore_port
    field explore_limit, PORT_LIMIT
    field explore_fuel, PORT_FUEL
    field explore_result, PORT_RESULT
    field explore_caller, PORT_CALLER
    field explore_caller_stack, PORT_CALLER_STACK
    field explore_library_locks, PORT_LIBRARY_LOCKS
    field explore_is_quiet, PORT_IS_QUIET

.macro function name
    .globl \name
    .type \name, @function
\name:
.endm

    .text
/* Takes the kind, and in eax a value that may be a pointer. */
function explore_compared
    cmpl $WRITABLE_START, %eax
    jb done
    pushl %ecx
    movl %eax, %ecx
    movl $explore_port, %eax
    jmp 2f

/* These two take the kind, and the address in eax. */
function explore_log_library
    cmpl %esp, %eax
    jb 1f
    cmpl explore_caller_stack, %eax
    jb done
1:  pushl %ecx
    movl explore_caller, %ecx
    orl $ACCESS_LIBRARY, 8(%esp)
    cmpl $0, explore_library_locks
    je 2f
    orl $ACCESS_LOCKED, 8(%esp)
    jmp 2f

function explore_log_program
    pushl %ecx
    movl 4(%esp), %ecx
    decl %ecx
2:  cmpl $WRITABLE_START, %eax
    jb 3f
    cmpl $0, next
    je 3f
#ifdef KERNEL
    UNDER_CORE_LOCK
    jnz 3f
#endif
    pushl %edx
    movl next, %edx
    movl %eax, (%edx)
    movl %ecx, 4(%edx)
    movl 12(%esp), %ecx
    movl %ecx, 8(%edx)
    andl $-4, %eax
    .globl explore_peek
explore_peek:
    movl (%eax), %eax /* two bytes long: after a fault here, the kernel skips it */
    movl %eax, 12(%edx)
    addl $16, %edx
    movl %edx, next
    cmpl explore_limit, %edx
    popl %edx
    jae 4f
    testl $ACCESS_ASSEMBLY, %ecx
    jnz 4f
3:  popl %ecx
done:
    ret $4
4:  popl %ecx
    jmp explore_interrupt

/* Takes ACCESS_FLOAT or 0. */
function explore_loop
    decl explore_fuel
    jg done
    orl $LOOP_FLAG, 4(%esp)

/* Makes the request with every register on the stack, where they are part of the thread's state. */
function explore_interrupt
    pushl %ebp
    movl %esp, %ebp
    pushal
    testl $ACCESS_FLOAT, 8(%ebp)
    jz 1f
    andl $-16, %esp
    subl $512, %esp
    pushl $512
    call explore_clear
    fxsave (%esp)
    fninit
1:  pushl $0
    movl 4(%ebp), %eax
    decl %eax
    pushl %eax
    pushl $0
    pushl $0
    pushl $REQUEST_DRAIN
    cmpl $0, 8(%ebp)
    jns 2f
    movl $REQUEST_REFUEL, (%esp)
2:  call explore_request
    testl $ACCESS_FLOAT, 8(%ebp)
    jz 3f
    fxrstor 20(%esp)
3:  leal -32(%ebp), %esp
    popal
    popl %ebp
    ret $4

/* Clears so many bytes from the caller's stack pointer up. It keeps the flags too. */
function explore_clear
    pushl %ecx
    movl 8(%esp), %ecx
1:  leal -4(%ecx), %ecx
    movl $0, 12(%esp, %ecx)
    jecxz 2f
    jmp 1b
2:  popl %ecx
    ret $4

/* Takes a size, and in eax the address of a variable that has not been set yet. */
function explore_unset
    pushl %ecx
    pushl %edx
    movl 12(%esp), %ecx
    movl explore_port + PORT_UNSET, %edx
1:  cmpl $4, %ecx
    jb 2f
    subl $4, %ecx
    movl %edx, (%eax, %ecx)
    jmp 1b
2:  jecxz 3f
    decl %ecx
    movb %dl, (%eax, %ecx)
    jmp 2b
3:  popl %edx
    popl %ecx
    ret $4

    .section .note.GNU-stack, "", @progbits
