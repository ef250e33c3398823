/* Standard input. From a terminal it comes a line at a time, echoed and open to backspace.
 * Otherwise it comes a byte at a time, so that what a program does not read is left for the next.
 */
#include <c/stream.h>
#include <explore_hints.h>
#include <runtime.h>
#include <system_calls.h>

enum { LINE_SIZE = 256, END_OF_INPUT = 0x04, DELETE = 0x7f };

/* Guarded by input_lock. New input goes from line[1] on, so there is always room to put one back.
 */
static unsigned char line[1 + LINE_SIZE];
static int next, end;

static int read_byte(void)
{
    unsigned char byte;

    return sys_read((uintptr_t)&byte, 1, FOREVER) == 1 ? byte : EOF;
}

static void erase_character(void)
{
    if (end == next)
        return;
    do
        end--;
    while (end > next && (line[end] & 0xc0) == 0x80); /* the later bytes of a UTF-8 character */
    output_write("\b \b", 3);
}

static void edit_line(void)
{
    for (int key; end <= LINE_SIZE && (key = read_byte()) != EOF && key != END_OF_INPUT;) {
        if (key == '\b' || key == DELETE) {
            erase_character();
            continue;
        }
        line[end] = key == '\r' ? '\n' : key;
        output_write((char *)&line[end], 1);
        if (line[end++] == '\n')
            return;
    }
}

static void refill(void)
{
    next = end = 1;
    if (sys_console_is_terminal() & CONSOLE_INPUT_IS_TERMINAL) {
        edit_line();
        return;
    }

    int byte = read_byte();

    if (byte != EOF)
        line[end++] = byte;
}

void input_begin(void)
{
    output_flush();
    explore_order(line);
    word_lock(&input_lock);
}

int input_get(void)
{
    if (next == end && !stdin->at_end)
        refill();
    stdin->at_end = next == end;
    return next < end ? line[next++] : EOF;
}

int input_unget(int character)
{
    if (next == end)
        next = end = 1;
    if (character == EOF || next == 0)
        return EOF;
    stdin->at_end = false;
    return line[--next] = character;
}

size_t input_read(FILE *stream, char *buffer, size_t size, int last)
{
    size_t length = 0;

    if (!stream_allows(stream, true))
        return 0;
    input_begin();
    for (int byte; length < size && (byte = input_get()) != EOF;) {
        buffer[length++] = (char)byte;
        if (byte == last)
            break;
    }
    word_unlock(&input_lock);
    return length;
}

size_t fread(void *items, size_t size, size_t count, FILE *stream)
{
    return size > 0 ? input_read(stream, items, size * count, EOF) / size : 0;
}

char *fgets(char *buffer, int size, FILE *stream)
{
    size_t length = size > 0 ? input_read(stream, buffer, size - 1, '\n') : 0;

    if (length == 0 && size != 1)
        return NULL;
    buffer[length] = '\0';
    return buffer;
}

int fgetc(FILE *stream)
{
    unsigned char byte;

    return fread(&byte, 1, 1, stream) == 1 ? byte : EOF;
}

int getc(FILE *stream)
{
    return fgetc(stream);
}

int getchar(void)
{
    return fgetc(stdin);
}

int ungetc(int character, FILE *stream)
{
    if (!stream_allows(stream, true))
        return EOF;
    input_begin();
    character = input_unget(character);
    word_unlock(&input_lock);
    return character;
}
