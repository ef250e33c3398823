/* Joined to each kernel program by tools/ld/program.ld, to enter it in the kernel's list. */
#include <kernel_program.h>

extern const char program_text_start[], program_text_end[];
extern char program_data_start[], program_data_end[];

int main(int argc, char **argv);

__attribute__((used, section(".kernel_programs"),
               aligned(4))) static const struct kernel_program entry = {
    main, program_text_start, program_text_end, program_data_start, program_data_end};
