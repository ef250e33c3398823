/* What a FILE is. There are only the three standard ones, all on the console. */
#pragma once

#include <defs.h>
#include <stdio.h>

struct __stream {
    int descriptor;
    bool unbuffered, at_end, failed;
};

/* Returns whether the stream goes the way that the caller needs. If not, notes the error. */
bool stream_allows(FILE *stream, bool reading);

/* getc and ungetc on stdin, for a caller that holds input_lock. */
int input_get(void);
int input_unget(int character);

/* Flushes the caller's output, which may be a prompt, and takes input_lock. */
void input_begin(void);

/* Reads `size` bytes, or up to the end of the input, or up to and with the byte `last`. */
size_t input_read(FILE *stream, char *buffer, size_t size, int last);

/* The body of a variadic function: returns `call`, in which `arguments` are those after `last`. */
#define RETURN_WITH_ARGUMENTS(last, call)                                                          \
    va_list arguments;                                                                             \
    va_start(arguments, last);                                                                     \
    int result = (call);                                                                           \
    va_end(arguments);                                                                             \
    return result
