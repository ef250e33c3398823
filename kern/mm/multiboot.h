/* What a Multiboot loader, such as boot/load.c or QEMU's own, tells the kernel. */
#pragma once

#include <defs.h>

/* The kernel is entered with this in %eax, and the address of a multiboot_info in %ebx. */
#define MULTIBOOT_LOADED 0x2badb002

enum {
    HAS_MEMORY = 1 << 0,
    HAS_COMMAND_LINE = 1 << 2,
    HAS_MODULES = 1 << 3,
    UPPER_MEMORY = 0x100000
};

struct multiboot_module {
    uintptr_t start, end;
    const char *string;
    uint32_t reserved;
};

struct multiboot_info {
    uint32_t flags, lower_kilobytes, upper_kilobytes, boot_device;
    const char *command_line;
    int module_count;
    const struct multiboot_module *modules;
};
