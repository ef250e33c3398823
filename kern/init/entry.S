/* Where the kernel starts: the first CPU from any Multiboot loader, the others from real mode. */
#include <layout.h>
#include <segments.h>

#define MULTIBOOT_MAGIC 0x1badb002
#define MULTIBOOT_FLAGS 3 /* align modules to pages; report the size of memory */

    .section .multiboot, "a"
    .balign 4
    .long MULTIBOOT_MAGIC, MULTIBOOT_FLAGS, -(MULTIBOOT_MAGIC + MULTIBOOT_FLAGS)

    .text
    .globl kernel_entry
    .type kernel_entry, @function
kernel_entry:
    movl $boot_stack_top, %esp
    xorl %ebp, %ebp
    pushl $0
    popfl
    movl %ebx, %eax             /* the loader's multiboot_info */
    call kernel_main
    .size kernel_entry, . - kernel_entry

/* This part is copied to AP_START_PAGE. */
#define COPIED(label) (AP_START_PAGE + (label) - ap_start)

    .globl ap_start, ap_start_end
    .code16
ap_start:
    cli
    xorw %ax, %ax
    movw %ax, %ds
    lgdtl COPIED(ap_gdt_pointer)
    movl $0x11, %eax            /* protected mode, with the caches on */
    movl %eax, %cr0
    ljmpl $KERNEL_CODE, $ap_entry
    .balign 8
ap_gdt:
    .quad 0, 0x00cf9a000000ffff, 0x00cf92000000ffff
ap_gdt_pointer:
    .word 23
    .long COPIED(ap_gdt)
ap_start_end:

    .code32
ap_entry:
    movl $KERNEL_DATA, %eax
    movl %eax, %ds
    movl %eax, %es
    movl %eax, %ss
    movl starting_cpu_stack, %esp
    xorl %ebp, %ebp
    call other_cpu_main

    .section .bss.lasting, "aw", @nobits
    .balign 16
    .skip 8192
boot_stack_top:

    .section .note.GNU-stack, "", @progbits
