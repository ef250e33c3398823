/* What the loader has given us: memory, a command line, and modules. */
#pragma once

#include <defs.h>

enum { MODULES_MAX = 256, MODULE_NAME_SIZE = 64 };

struct module {
    char name[MODULE_NAME_SIZE];
    const uint8_t *start; /* on a page boundary */
    size_t size;
};

struct boot_info {
    uintptr_t free_start, free_end; /* the memory after the kernel and the modules */
    uintptr_t memory_end;           /* of all that there is, which may be more than MEMORY_MAX */
    bool has_host, input_is_terminal, output_is_terminal;
    int module_count;
    struct module modules[MODULES_MAX];
};

extern struct boot_info boot;

struct multiboot_info;

void boot_info_init(const struct multiboot_info *info);

/* NULL if there is none of that name. */
const struct module *module_find(const char *name);
