/* The start of the loader: from 16-bit real mode to 32-bit protected mode and C. */
#include "places.h"

#define CODE_SEGMENT  0x08      /* offsets in `segments` */
#define DATA_SEGMENT  0x10
#define CR0_PROTECTED 1

    .code16
    .section .loader_start, "ax"
    .globl loader_start
loader_start:
    /* The BIOS works only in real mode, so ask it about memory now. It answers with the KB between
     * 1 MB and 16 MB in %ax, and the blocks of 64 KB above 16 MB in %bx. */
    movw $0xe801, %ax
    int $0x15
    movw $unknown_memory, %si
    jc real_mode_fail
    movzwl %ax, %eax
    movzwl %bx, %ebx
    shll $6, %ebx
    addl %eax, %ebx             /* KB from 1 MB up */
    int $0x12
    movzwl %ax, %esi            /* KB from 0 up */

    /* A PC starts with bit 20 of every address forced to 0, as if it had 1 MB. Undo that. */
    cli
    inb $0x92, %al
    orb $2, %al
    andb $~1, %al               /* this bit would reset the machine */
    outb %al, $0x92

    lgdtl segment_table
    movl %cr0, %eax
    orl $CR0_PROTECTED, %eax
    movl %eax, %cr0
    ljmp $CODE_SEGMENT, $1f     /* loading %cs is what makes the instructions 32-bit */

    .code32
1:  movw $DATA_SEGMENT, %ax
    movw %ax, %ds
    movw %ax, %es
    movw %ax, %fs
    movw %ax, %gs
    movw %ax, %ss
    movl $STACK_TOP, %esp

    movl $variables_start, %edi /* C expects its variables to start as zero */
    movl $variables_size, %ecx
    xorb %al, %al
    rep stosb

    movl %esi, %eax
    movl %ebx, %edx
    call load                   /* load(lower_kb, upper_kb), which does not return */

/* Both segments begin at 0 and cover 4 GB, so an address in C is a physical address. */
    .balign 8
segments:
    .quad 0
    .quad 0x00cf9a000000ffff    /* 32-bit code, ring 0 */
    .quad 0x00cf92000000ffff    /* writable data, ring 0 */
segment_table:
    .word segment_table - segments - 1
    .long segments

unknown_memory:
    .asciz "boot: the BIOS does not say how much memory there is\r\n"
