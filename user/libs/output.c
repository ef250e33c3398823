/* Console output in whole lines. Each thread has a buffer of its own, so no lock is needed, and the
 * kernel keeps each write in one piece. */
#include <explore_library.h>
#include <runtime.h>
#include <stdlib.h>
#include <string.h>
#include <system_calls.h>

enum { FIRST_CAPACITY = 120 };

static __thread struct {
    char *text;
    size_t length, capacity;
    size_t complete; /* the length up to the last newline */
} pending;

int output_write(const char *text, size_t length)
{
    while (length > 0) {
        int written = sys_write((uintptr_t)text, length < WRITE_MAX ? (int)length : WRITE_MAX);

        if (written < 0)
            return written;
        text += written;
        length -= written;
    }
    return 0;
}

static void send(size_t length)
{
    signals_hold();
    output_write(pending.text, length);
    pending.length -= length;
    pending.complete = 0;
    memmove(pending.text, pending.text + length, pending.length);
    signals_release();
}

void output_send_lines(void)
{
    if (pending.complete > 0)
        send(pending.complete);
}

void output_flush(void)
{
    if (pending.length > 0)
        send(pending.length);
}

static bool grow(void)
{
    size_t wanted = pending.capacity ? 2 * pending.capacity : FIRST_CAPACITY;
    size_t capacity = wanted < WRITE_MAX ? wanted : WRITE_MAX;
    char *text = capacity > pending.capacity ? realloc(pending.text, capacity) : NULL;

    if (text) {
        pending.text = text;
        pending.capacity = capacity;
    }
    return text != NULL;
}

void output_append(const char *text, size_t length)
{
    if (!OUTPUT_IS_BUFFERED) {
        output_write(text, length);
        return;
    }
    for (size_t i = 0; i < length; i++) {
        if (pending.length == pending.capacity && !grow()) {
            if (!pending.text) { /* out of memory: interleaved text is better than none */
                output_write(text + i, length - i);
                return;
            }
            send(pending.complete > 0 ? pending.complete : pending.length);
        }
        pending.text[pending.length++] = text[i];
        if (text[i] == '\n')
            pending.complete = pending.length;
    }
}

void output_close(void)
{
    output_flush();
    free(pending.text);
    pending.text = NULL;
    pending.capacity = 0;
}
