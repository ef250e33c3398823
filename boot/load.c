/* Loads the kernel and the modules, and enters the kernel as the Multiboot 1 standard says. QEMU's
 * -kernel option does the same, so the kernel has one entry and need not know who loaded it. */
#include "loader.h"

#include <elf.h>
#include <layout.h>
#include <multiboot.h>

/* The kernel is given pointers into these. They lie below 1 MB, where nothing is loaded. */
static struct image_directory directory;
static struct multiboot_module modules[IMAGE_FILES_MAX];
static struct multiboot_info info;

static uintptr_t free_start = UPPER_MEMORY, free_end;

static bool begins_with(const char *bytes, const char *text)
{
    while (*text && *bytes == *text)
        bytes++, text++;
    return *text == '\0';
}

static void read_directory(void)
{
    static const struct image_file file = {DIRECTORY_SECTOR * SECTOR_SIZE, sizeof directory,
                                           "the directory"};

    disk_read(&file, 0, &directory, sizeof directory);
    if (!begins_with(directory.magic, IMAGE_MAGIC))
        boot_fail(file.name, "missing; write the disk again with `syncore image`");
    if (directory.version != IMAGE_VERSION)
        boot_fail(file.name, "of a version that this loader does not know");
    if (directory.file_count < 1 || directory.file_count > IMAGE_FILES_MAX)
        boot_fail(file.name, "lists no kernel, or too many files");
}

/* Sets aside memory for a file. Addresses only go up, so nothing is overwritten. */
static char *claim(const struct image_file *file, uintptr_t start, uint32_t size)
{
    if (start < free_start)
        boot_fail(file->name, "its segments must lie in order, from 1 MB up");
    if (start > free_end || size > free_end - start)
        boot_fail(file->name, "does not fit in this machine's memory");
    free_start = start + size;
    return (char *)start;
}

/* A segment may be longer in memory than in the file: the rest is variables that start as zero. */
static void load_segment(const struct image_file *file, const struct elf_segment *segment)
{
    char *memory = claim(file, segment->physical_address, segment->memory_size);

    if (segment->file_size > segment->memory_size)
        boot_fail(file->name, "a segment is longer in the file than in memory");
    disk_read(file, segment->offset, memory, segment->file_size);
    for (uint32_t i = segment->file_size; i < segment->memory_size; i++)
        memory[i] = 0;
}

/* Returns the address at which the kernel starts. */
static uintptr_t load_kernel(const struct image_file *file)
{
    struct elf_header header;
    struct elf_segment segment;

    disk_read(file, 0, &header, sizeof header);
    if (!begins_with(header.identity, ELF_IDENTITY) || header.type != EXECUTABLE ||
        header.machine != MACHINE_386)
        boot_fail(file->name, "not an ELF program for 32-bit x86");
    for (int i = 0; i < header.segment_count; i++) {
        disk_read(file, header.segments_offset + i * header.segment_size, &segment, sizeof segment);
        if (segment.type == SEGMENT_LOAD && segment.memory_size > 0)
            load_segment(file, &segment);
    }
    if (header.entry < UPPER_MEMORY || header.entry >= free_start)
        boot_fail(file->name, "its entry point is outside it");
    return header.entry;
}

/* A module is copied as it is. It starts on a page, so that the kernel can map it in place. */
static struct multiboot_module load_module(const struct image_file *file)
{
    char *memory = claim(file, ROUND_UP(free_start, PAGE_SIZE), file->size);

    disk_read(file, 0, memory, file->size);
    return (struct multiboot_module){(uintptr_t)memory, free_start, file->name, 0};
}

IN_REGISTERS void load(uint32_t lower_kb, uint32_t upper_kb)
{
    free_end = UPPER_MEMORY + upper_kb * 1024;
    read_directory();
    uintptr_t entry = load_kernel(&directory.files[0]);
    for (uint32_t i = 1; i < directory.file_count; i++)
        modules[info.module_count++] = load_module(&directory.files[i]);

    info.flags = HAS_MEMORY | HAS_COMMAND_LINE | HAS_MODULES;
    info.lower_kilobytes = lower_kb;
    info.upper_kilobytes = upper_kb;
    info.command_line = directory.command_line;
    info.modules = modules;
    __asm__ volatile("jmp *%0" : : "r"(entry), "a"(MULTIBOOT_LOADED), "b"(&info) : "memory");
    __builtin_unreachable();
}
