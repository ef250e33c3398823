/* The standard streams, and writing to them. */
#include <c/stream.h>
#include <errno.h>
#include <format.h>
#include <runtime.h>
#include <string.h>
#include <unistd.h>

static FILE streams[] = {
    {.descriptor = STDIN_FILENO}, {.descriptor = STDOUT_FILENO}, {.descriptor = STDERR_FILENO}};

FILE *const stdin = &streams[0], *const stdout = &streams[1], *const stderr = &streams[2];

bool stream_allows(FILE *stream, bool reading)
{
    if (reading == (stream->descriptor == STDIN_FILENO))
        return true;
    stream->failed = true;
    errno = EBADF;
    return false;
}

/* Ends every call that writes. Nothing is sent sooner, so that a call's lines stay together. */
static void finish(const FILE *stream)
{
    if (stream->unbuffered)
        output_flush();
    else
        output_send_lines();
}

static void append(void *context __attribute__((unused)), const char *text, size_t length)
{
    output_append(text, length);
}

int vfprintf(FILE *stream, const char *format, va_list arguments)
{
    if (!stream_allows(stream, false))
        return EOF;

    int length = format_to(append, NULL, format, arguments);

    finish(stream);
    return length;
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

size_t fwrite(const void *items, size_t size, size_t count, FILE *stream)
{
    if (size == 0 || !stream_allows(stream, false))
        return 0;
    output_append(items, size * count);
    finish(stream);
    return count;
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

int fflush(FILE *stream __attribute__((unused)))
{
    output_flush();
    return 0;
}

int setvbuf(FILE *stream, char *buffer __attribute__((unused)), int mode,
            size_t size __attribute__((unused)))
{
    if (mode != _IOFBF && mode != _IOLBF && mode != _IONBF)
        return EOF;
    stream->unbuffered = mode == _IONBF;
    return 0;
}

void setbuf(FILE *stream, char *buffer)
{
    setvbuf(stream, buffer, buffer ? _IOFBF : _IONBF, BUFSIZ);
}

int fileno(FILE *stream)
{
    return stream->descriptor;
}

int feof(FILE *stream)
{
    return stream->at_end;
}

int ferror(FILE *stream)
{
    return stream->failed;
}

void clearerr(FILE *stream)
{
    stream->at_end = stream->failed = false;
}
