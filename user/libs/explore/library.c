/* More of libs/instrument_library.c: the functions that only user programs have. */
#include <instrument.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

int explore_sprintf(char *buffer, const char *format, ...)
{
    va_list arguments;

    va_start(arguments, format);
    int length = explore_format(buffer, INT32_MAX, format, arguments, CALLER);
    va_end(arguments);
    return length;
}

int explore_printf(const char *format, ...)
{
    va_list arguments;

    va_start(arguments, format);
    explore_read_arguments(format, arguments, CALLER);
    int length = vprintf(format, arguments);
    va_end(arguments);
    return length;
}

int explore_puts(const char *text)
{
    explore_read_text(text, SIZE_MAX, CALLER);
    return puts(text);
}

char *explore_strdup(const char *text)
{
    explore_read_text(text, SIZE_MAX, CALLER);
    return strdup(text);
}

int explore_atoi(const char *text)
{
    explore_read_text(text, SIZE_MAX, CALLER);
    return atoi(text);
}

void explore_qsort(void *items, size_t count, size_t size,
                   int (*compare)(const void *, const void *))
{
    explore_access(ACCESS_READ | ACCESS_WRITE, items, count * size, CALLER);
    qsort(items, count, size, compare);
}
