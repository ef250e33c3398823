/* A program that is built into the kernel. */
#pragma once

struct kernel_program {
    int (*main)(int argc, char **argv);
    const char *text_start, *text_end;
    char *data_start, *data_end;
};

/* The program of that number, with its variables set as they were at boot. */
const struct kernel_program *kernel_program(int number);
