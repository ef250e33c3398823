/* What the loader's C files share. */
#pragma once

#include "places.h"

#include <defs.h>

enum { IMAGE_VERSION = 1, IMAGE_FILES_MAX = 252 };
#define IMAGE_MAGIC "syncore"

struct image_file {
    uint32_t start; /* in bytes from the start of the disk */
    uint32_t size;
    char name[56];
};

/* The list of what is on the disk. A later version keeps the first two fields where they are. */
struct image_directory {
    char magic[8];
    uint32_t version;
    uint32_t file_count;
    char command_line[240];
    struct image_file files[IMAGE_FILES_MAX]; /* the kernel, and then the modules */
};

/* Loads the kernel and enters it. The arguments are the KB of memory from 0 up and from 1 MB up. */
NORETURN IN_REGISTERS void load(uint32_t lower_kb, uint32_t upper_kb);

/* Copies `size` bytes from `offset` in the file, or fails if they are not all there. */
void disk_read(const struct image_file *file, uint32_t offset, void *to, uint32_t size);

/* Prints "boot: SUBJECT: PROBLEM" on the screen and the serial port, and stops the machine. */
NORETURN void boot_fail(const char *subject, const char *problem);
