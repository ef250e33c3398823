/* Where everything is while the machine boots. For both assembly and C.
 *
 * The BIOS loads the first sector of the disk and jumps to it. From there:
 *
 *     sector.S    reads the rest of the loader, with the BIOS's help
 *     start.S     asks how much memory there is, and leaves 16-bit real mode
 *     load.c      reads the kernel and the modules, and enters the kernel
 *
 *     on the disk, by sector             in memory, by address
 *     0     the boot sector              0x007c00   the boot sector, and below it the stack
 *     1     the loader                   0x007e00   the loader
 *     16    the directory                0x010000   its variables, with what it tells the kernel
 *     48    the kernel, an ELF file      0x100000   the kernel
 *     ...   the modules                  ...        the modules, each from the start of a page
 *
 * tools/syncore_tool/build/image.py writes the disk. */
#pragma once

#define SECTOR_SIZE      512
#define LOADER_SECTORS   15
#define DIRECTORY_SECTOR (1 + LOADER_SECTORS)
#define STACK_TOP        0x7c00

#define PORT_SERIAL    0x3f8
#define PORT_POWER_OFF 0xf4 /* QEMU exits with status 2 * value + 1; other machines ignore it */
#define BOOT_FAILED    0x21 /* that value, when the kernel cannot be started */
