/* Loads a program from an ELF file, trusting nothing in it. */
#include <elf.h>
#include <layout.h>
#include <space.h>
#include <string.h>

static bool fits(size_t start, size_t size, size_t limit)
{
    return start <= limit && size <= limit - start;
}

static bool is_valid(const struct module *module)
{
    const struct elf_header *header = (const void *)module->start;

    return module->size >= sizeof *header && memcmp(header->identity, ELF_IDENTITY, 6) == 0 &&
           header->type == EXECUTABLE && header->machine == MACHINE_386 &&
           header->segment_size == sizeof(struct elf_segment) && header->segments_offset % 4 == 0 &&
           fits(header->segments_offset, header->segment_count * sizeof(struct elf_segment),
                module->size);
}

/* Code is mapped straight from the module. That saves the copy, and QEMU translates it only once.
 */
static int borrow_page(struct address_space *space, uintptr_t address, const uint8_t *page)
{
    page_entry_t *entry = paging_entry(space->directory, address);

    if (!entry)
        return -E_NO_MEM;
    *entry = (uintptr_t)page | PAGE_PRESENT | PAGE_USER | PAGE_BORROWED;
    return 0;
}

/* Segments must come in order of address, and no two may share a page. */
static int load_segment(struct address_space *space, const struct elf_segment *segment)
{
    uintptr_t first = ROUND_DOWN(segment->address, PAGE_SIZE), skip = segment->address - first;
    size_t filled = skip + segment->file_size;
    bool writable = segment->flags & SEGMENT_WRITABLE;

    if (first < space->heap_end || !fits(segment->address, segment->memory_size, USER_STACKS) ||
        !fits(segment->offset, segment->file_size, space->module->size) ||
        segment->file_size > segment->memory_size || segment->offset % PAGE_SIZE != skip ||
        (!writable && segment->file_size != segment->memory_size))
        return -E_BAD_ELF;
    const uint8_t *source = space->module->start + segment->offset - skip;
    for (size_t at = 0; at < filled; at += PAGE_SIZE) {
        int result = writable ? space_add_page(space, first + at, PAGE_WRITABLE)
                              : borrow_page(space, first + at, source + at);
        if (result != 0)
            return result;
        if (writable)
            memcpy(paging_translate(space->directory, first + at, 0), source + at,
                   filled - at < PAGE_SIZE ? filled - at : PAGE_SIZE);
    }
    space->heap_end = ROUND_UP(segment->address + segment->memory_size, PAGE_SIZE);
    if (writable) {
        space->data_start = space->data_start ? space->data_start : first;
        space->data_end = space->heap_end;
    }
    return 0;
}

static int load_segments(struct address_space *space, const struct module *module)
{
    const struct elf_header *header = (const void *)module->start;
    const struct elf_segment *segments = (const void *)(module->start + header->segments_offset);

    space->module = module;
    space->entry = header->entry;
    space->heap_end = USER_START;
    for (int i = 0; i < header->segment_count; i++) {
        if (segments[i].type != SEGMENT_LOAD || segments[i].memory_size == 0)
            continue;
        int result = load_segment(space, &segments[i]);
        if (result != 0)
            return result;
    }
    return paging_translate(space->directory, space->entry, PAGE_USER) ? 0 : -E_BAD_ELF;
}

int space_load(const struct module *module, struct address_space **space)
{
    if (!is_valid(module))
        return -E_BAD_ELF;
    if (!(*space = space_create()))
        return -E_NO_MEM;
    int result = load_segments(*space, module);
    if (result != 0)
        space_destroy(*space);
    return result;
}
