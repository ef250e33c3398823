/* Writing to a stream. */
#include <c/stream.h>
#include <explore_library.h>
#include <format.h>
#include <posix/posix.h>
#include <runtime.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

/* One call's output. */
struct output {
    const struct stream_use *use;
    bool has_newline, has_failed;
};

static void append(void *context, const char *text, size_t length)
{
    struct output *output = context;
    FILE *stream = output->use->stream;

    if (output->use->how == USES_CONSOLE_OUTPUT) {
        output_append(text, length);
        return;
    }
    output->has_newline |= stream->buffering == _IOLBF && memchr(text, '\n', length);
    while (length > 0 && !output->has_failed) {
        size_t room = STREAM_BUFFER_SIZE - stream->unwritten, part = length < room ? length : room;

        memcpy(stream->buffer + stream->unwritten, text, part);
        stream->unwritten += part;
        text += part;
        length -= part;
        output->has_failed = length > 0 && stream_flush(output->use) != 0;
    }
}

/* Ends every call that writes. Nothing is sent sooner, so that a call's lines stay together.
 * Returns whether all went well. */
static bool finish(const struct output *output)
{
    const FILE *stream = output->use->stream;
    bool unbuffered = PEEK(stream->buffering) == _IONBF;

    if (output->use->how == USES_CONSOLE_OUTPUT && !unbuffered) {
        output_send_lines();
        return true;
    }
    if (unbuffered || output->has_newline || stream == stderr)
        return stream_flush(output->use) == 0 && !output->has_failed;
    return !output->has_failed;
}

const char *format_last_error(void)
{
    return strerror(errno);
}

static void discard(void *context, const char *text, size_t length)
{
    (void)context, (void)text, (void)length;
}

static int print_to(FILE *stream, const char *format, va_list arguments)
{
    USING(stream);
    struct output output = {.use = &use};

    if (!stream_turn(&use, false))
        return EOF;

    bool is_muted = use.how == USES_CONSOLE_OUTPUT && explore_mutes_output();
    int length = format_to(is_muted ? discard : append, &output, format, arguments);

    return finish(&output) ? length : EOF;
}

/* As on a terminal, printing on the console is a cancellation point. A stream that has a buffer
 * comes to one when it writes that out. */
static void cancel_at_console(FILE *stream)
{
    if ((stream == stdout || stream == stderr) && !PEEK(stream->buffer))
        cancel_if_asked();
}

int vfprintf(FILE *stream, const char *format, va_list arguments)
{
    cancel_at_console(stream);
    return print_to(stream, format, arguments);
}

int fprintf(FILE *stream, const char *format, ...)
{
    RETURN_WITH_ARGUMENTS(format, vfprintf(stream, format, arguments));
}

int vprintf(const char *format, va_list arguments)
{
    return vfprintf(stdout, format, arguments);
}

int printf(const char *format, ...)
{
    RETURN_WITH_ARGUMENTS(format, vprintf(format, arguments));
}

int cprintf(const char *format, ...) __attribute__((alias("printf"), nonnull(1)));
int vcprintf(const char *format, va_list arguments) __attribute__((alias("vprintf"), nonnull(1)));

int vsprintf(char *buffer, const char *format, va_list arguments)
{
    return vsnprintf(buffer, INT32_MAX, format, arguments);
}

int sprintf(char *buffer, const char *format, ...)
{
    RETURN_WITH_ARGUMENTS(format, vsprintf(buffer, format, arguments));
}

int vasprintf(char **text, const char *format, va_list arguments)
{
    va_list again;

    va_copy(again, arguments);
    int length = vsnprintf(NULL, 0, format, again);
    va_end(again);
    *text = malloc(length + 1);
    return *text ? vsnprintf(*text, length + 1, format, arguments) : -1;
}

int asprintf(char **text, const char *format, ...)
{
    RETURN_WITH_ARGUMENTS(format, vasprintf(text, format, arguments));
}

int vdprintf(int descriptor, const char *format, va_list arguments)
{
    char *text;
    int length = vasprintf(&text, format, arguments);

    if (length > 0)
        length = write(descriptor, text, length);
    free(text);
    return length;
}

int dprintf(int descriptor, const char *format, ...)
{
    RETURN_WITH_ARGUMENTS(format, vdprintf(descriptor, format, arguments));
}

size_t fwrite(const void *items, size_t size, size_t count, FILE *stream)
{
    cancel_at_console(stream);
    USING(stream);
    struct output output = {.use = &use};

    if (size == 0 || !stream_turn(&use, false))
        return 0;
    append(&output, items, size * count);
    return finish(&output) ? count : 0;
}

int fputc(int character, FILE *stream)
{
    unsigned char byte = character;

    return fwrite(&byte, 1, 1, stream) == 1 ? byte : EOF;
}

int putc(int character, FILE *stream)
{
    return fputc(character, stream);
}

int putchar(int character)
{
    return fputc(character, stdout);
}

int fputs(const char *text, FILE *stream)
{
    return fprintf(stream, "%s", text);
}

int puts(const char *text)
{
    return printf("%s\n", text);
}

int putc_unlocked(int character, FILE *stream)
{
    stream->is_unguarded = true;
    return fputc(character, stream);
}

int putchar_unlocked(int character)
{
    return putc_unlocked(character, stdout);
}
