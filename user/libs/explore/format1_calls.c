/* Those of <format1_calls.h> that only user programs have. */
#include <format1_calls.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

int format1_sprintf(char *buffer, const char *format, ...)
{
    va_list arguments;

    va_start(arguments, format);
    int length = format1_format(buffer, INT32_MAX, format, arguments, CALLER);
    va_end(arguments);
    return length;
}

int format1_printf(const char *format, ...)
{
    va_list arguments;

    va_start(arguments, format);
    format1_read_arguments(format, arguments, CALLER);
    int length = vprintf(format, arguments);
    va_end(arguments);
    return length;
}

int format1_puts(const char *text)
{
    format1_read_text(text, SIZE_MAX, CALLER);
    return puts(text);
}

char *format1_strdup(const char *text)
{
    format1_read_text(text, SIZE_MAX, CALLER);
    return strdup(text);
}

int format1_atoi(const char *text)
{
    format1_read_text(text, SIZE_MAX, CALLER);
    return atoi(text);
}

void format1_qsort(void *items, size_t count, size_t size,
                   int (*compare)(const void *, const void *))
{
    format1_access(ACCESS_READ | ACCESS_WRITE, items, count * size, CALLER);
    qsort(items, count, size, compare);
}
