/* What a FILE is: a descriptor, a buffer and a lock.
 *
 * Output to the console uses none of the three. It goes to the calling thread's own line, so
 * printing never makes one thread wait for another, and never adds a schedule for the explorer to
 * try. */
#pragma once

#include <defs.h>
#include <pthread.h>
#include <stdio.h>

enum { STREAM_BUFFER_SIZE = 4096, PUSHBACK_MAX = 8 };

struct __stream {
    struct __stream *next; /* a stream is never freed: a closed one waits for the next fopen */
    bool is_open;

    /* Fixed while it is open. */
    int descriptor;
    bool may_read, may_write;

    /* The calls that leave locking to their caller write this, and every call reads it. So the
     * explorer sees the race that there would be on Linux. */
    volatile bool is_unguarded;

    pthread_mutex_t lock; /* guards the rest; on the console's input, input_lock does */
    int buffering;        /* _IOFBF, _IOLBF or _IONBF */
    bool at_end, failed;
    char *buffer;       /* NULL until it is needed */
    size_t start, end;  /* the input that has been read ahead */
    size_t unwritten;   /* or else, how much output it holds */
    int pushback_count; /* by ungetc */
    unsigned char pushback[PUSHBACK_MAX];
};

/* One call's use of a stream. */
struct stream_use {
    FILE *stream;
    enum { USES_CONSOLE_OUTPUT, USES_CONSOLE_INPUT, USES_ALONE, USES_LOCK } how;
};

/* Declares `use`, and has the stream to the caller until the end of the block. */
#define USING(stream)                                                                              \
    __attribute__((cleanup(stream_end))) struct stream_use use = stream_begin(stream)

struct stream_use stream_begin(FILE *stream);
void stream_end(const struct stream_use *use);

/* Returns whether the stream goes the way that the caller needs, and gets its buffer ready for
 * that. If not, notes the error. */
bool stream_turn(const struct stream_use *use, bool reading);

/* Reads or writes the descriptor once. If it waits, handlers can run and the thread can be
 * canceled. Returns how many bytes, or -1 after noting the error. */
int stream_transfer(const struct stream_use *use, void *bytes, size_t size, bool reading);

/* Writes what is buffered, or gives back what has been read ahead. Returns 0 or EOF. */
int stream_flush(const struct stream_use *use);

/* getc and ungetc, after stream_turn. */
int stream_get(const struct stream_use *use);
int stream_unget(const struct stream_use *use, int character);

/* Returns an open stream with no descriptor yet, or NULL. */
FILE *stream_new(void);

/* For `exit`, and for a forked child. */
void streams_finish(void);
void streams_after_fork(void);

/* The body of a variadic function: returns `call`, in which `arguments` are those after `last`. */
#define RETURN_WITH_ARGUMENTS(last, call)                                                          \
    va_list arguments;                                                                             \
    va_start(arguments, last);                                                                     \
    int result = (call);                                                                           \
    va_end(arguments);                                                                             \
    return result
