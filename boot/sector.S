/* The boot sector. The BIOS jumps here in 16-bit real mode, with the disk's number in %dl.
 * 512 bytes are too few to load a kernel with care, so this only fetches the loader. */
#include "places.h"

    .code16
    .section .boot_sector, "ax"
    .globl boot_sector
boot_sector:
    ljmp $0, $1f                /* some BIOSes call this place 07c0:0000, and we want 0000:7c00 */
1:  xorw %ax, %ax
    movw %ax, %ds
    movw %ax, %es
    movw %ax, %ss
    movw $STACK_TOP, %sp
    cld

    movb $0x42, %ah             /* BIOS disk service: read the sectors that %si describes */
    movw $read_request, %si
    int $0x13
    movw $cannot_read, %si
    jc real_mode_fail
    jmp loader_start

/* Prints the string at %si on the screen and the serial port, and stops the machine. */
    .globl real_mode_fail
real_mode_fail:
    lodsb
    testb %al, %al
    jz 1f
    movw $PORT_SERIAL, %dx
    outb %al, %dx
    movb $0x0e, %ah             /* BIOS video service: print %al on page %bh */
    xorw %bx, %bx
    int $0x10
    jmp real_mode_fail
1:  movb $BOOT_FAILED, %al
    outb %al, $PORT_POWER_OFF
    cli
2:  hlt
    jmp 2b

    .balign 4
read_request:
    .word 16                    /* the size of this request */
    .word LOADER_SECTORS        /* how many sectors */
    .word loader_start, 0       /* where to: offset and segment */
    .quad 1                     /* the first sector */

cannot_read:
    .asciz "boot: cannot read the loader from the disk\r\n"

    .org SECTOR_SIZE - 2
    .byte 0x55, 0xaa            /* without these the BIOS does not boot from a disk */
