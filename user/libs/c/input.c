/* Reading from a stream. */
#include <c/stream.h>
#include <posix/posix.h>
#include <stdlib.h>

/* Returns whether there is input in the buffer. */
static bool fill(const struct stream_use *use)
{
    FILE *stream = use->stream;

    if (stream->start < stream->end)
        return true;
    if (PEEK(stream->at_end))
        return false;
    stream->start = stream->end = 0;

    size_t size = PEEK(stream->buffering) == _IONBF ? 1 : STREAM_BUFFER_SIZE;
    int length = stream_transfer(use, stream->buffer, size, true);

    POKE(stream->at_end, length == 0);
    stream->end = length > 0 ? length : 0;
    return length > 0;
}

int stream_get(const struct stream_use *use)
{
    FILE *stream = use->stream;
    unsigned char byte;

    if (stream->pushback_count > 0)
        return stream->pushback[--stream->pushback_count];
    if (use->how != USES_CONSOLE_INPUT)
        return fill(use) ? (unsigned char)stream->buffer[stream->start++] : EOF;

    int length = PEEK(stream->at_end) ? 0 : stream_transfer(use, &byte, 1, true);

    POKE(stream->at_end, length == 0);
    return length == 1 ? byte : EOF;
}

int stream_unget(const struct stream_use *use, int character)
{
    FILE *stream = use->stream;

    if (character == EOF || stream->pushback_count == PUSHBACK_MAX)
        return EOF;
    POKE(stream->at_end, false);
    return stream->pushback[stream->pushback_count++] = character;
}

/* Reads `size` bytes, or up to the end of the input, or up to and with the byte `last`. */
static size_t read_until(const struct stream_use *use, char *buffer, size_t size, int last)
{
    size_t length = 0;

    for (int byte; length < size && (byte = stream_get(use)) != EOF;) {
        buffer[length++] = (char)byte;
        if (byte == last)
            break;
    }
    return length;
}

size_t fread(void *items, size_t size, size_t count, FILE *stream)
{
    if (size == 0)
        return 0;
    USING(stream);

    return stream_turn(&use, true) ? read_until(&use, items, size * count, EOF) / size : 0;
}

char *fgets(char *buffer, int size, FILE *stream)
{
    if (size <= 0)
        return NULL;
    USING(stream);
    size_t length = stream_turn(&use, true) ? read_until(&use, buffer, size - 1, '\n') : 0;

    if (length == 0 && size != 1)
        return NULL;
    buffer[length] = '\0';
    return buffer;
}

ssize_t getdelim(char **line, size_t *capacity, int last, FILE *stream)
{
    USING(stream);
    size_t length = 0;

    if (!stream_turn(&use, true))
        return -1;
    if (!*line)
        *capacity = 0;
    do {
        if (length + 2 > *capacity) {
            size_t larger = *capacity < 60 ? 120 : 2 * *capacity;
            char *moved = realloc(*line, larger);

            if (!moved)
                return posix_status(ENOMEM);
            *line = moved;
            *capacity = larger;
        }
        length += read_until(&use, *line + length, *capacity - length - 1, (unsigned char)last);
    } while (length + 1 == *capacity && (*line)[length - 1] != (char)last);
    (*line)[length] = '\0';
    return length > 0 ? (ssize_t)length : -1;
}

ssize_t getline(char **line, size_t *capacity, FILE *stream)
{
    return getdelim(line, capacity, '\n', stream);
}

int fgetc(FILE *stream)
{
    USING(stream);

    return stream_turn(&use, true) ? stream_get(&use) : EOF;
}

int getchar(void)
{
    return fgetc(stdin);
}

int getc(FILE *stream) __attribute__((alias("fgetc")));

int getc_unlocked(FILE *stream)
{
    stream->is_unguarded = true;
    return fgetc(stream);
}

int getchar_unlocked(void)
{
    return getc_unlocked(stdin);
}

int ungetc(int character, FILE *stream)
{
    USING(stream);

    return stream_turn(&use, true) ? stream_unget(&use, character) : EOF;
}
