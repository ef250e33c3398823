#include <assert.h>
#include <kernel_program.h>
#include <layout.h>
#include <page.h>
#include <string.h>

extern const struct kernel_program kernel_programs_start[], kernel_programs_end[];

static size_t data_size(const struct kernel_program *program)
{
    return program->data_end - program->data_start;
}

const struct kernel_program *kernel_program(int number)
{
    /* The program that ran last, and its variables from before it did. */
    static const struct kernel_program *last;
    static char *saved;

    if (number >= kernel_programs_end - kernel_programs_start)
        syncore_panic("there is no kernel program %d", number);
    if (last) {
        memcpy(last->data_start, saved, data_size(last));
        page_free(saved, data_size(last) / PAGE_SIZE + 1);
    }
    last = &kernel_programs_start[number];
    saved = page_alloc(data_size(last) / PAGE_SIZE + 1);
    if (!saved)
        syncore_panic("the program's variables are too large");
    memcpy(saved, last->data_start, data_size(last));
    return last;
}
