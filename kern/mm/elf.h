/* The parts of an ELF file that loading needs: for the kernel, and for the boot loader. */
#pragma once

#include <defs.h>

#define ELF_IDENTITY "\177ELF\1\1" /* 32 bits, low byte first */

enum { EXECUTABLE = 2, MACHINE_386 = 3, SEGMENT_LOAD = 1, SEGMENT_WRITABLE = 2 };

struct elf_header {
    char identity[16];
    uint16_t type, machine;
    uint32_t version, entry, segments_offset, sections_offset, flags;
    uint16_t header_size, segment_size, segment_count;
};

struct elf_segment {
    uint32_t type, offset, address, physical_address, file_size, memory_size, flags, alignment;
};
