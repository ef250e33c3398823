/* The C library is not instrumented, so the build sends a program's calls of NAME to explore_NAME,
 * which first reports the bytes that the call will use. tools/syncore_tool/build/flavours.py has
 * the list, and user/libs/explore/ those that only user programs have. */
#include <format.h>
#include <instrument.h>
#include <string.h>

/* The bytes of a string that a function reads, if it stops at the NUL or the limit. */
static size_t extent(const char *text, size_t limit)
{
    size_t length = strnlen(text, limit);

    return length + (length < limit);
}

void explore_read_text(const char *text, size_t limit, uintptr_t pc)
{
    explore_access(ACCESS_READ, text, extent(text, limit), pc);
}

void *explore_memmove(void *to, const void *from, size_t size)
{
    explore_access(ACCESS_READ, from, size, CALLER);
    explore_access(ACCESS_WRITE, to, size, CALLER);
    return memmove(to, from, size);
}

void *explore_memcpy(void *to, const void *from, size_t size)
    __attribute__((alias("explore_memmove")));

void *explore_memset(void *to, int byte, size_t size)
{
    explore_access(ACCESS_WRITE, to, size, CALLER);
    return memset(to, byte, size);
}

int explore_memcmp(const void *left, const void *right, size_t size)
{
    explore_access(ACCESS_READ, left, size, CALLER);
    explore_access(ACCESS_READ, right, size, CALLER);
    return memcmp(left, right, size);
}

size_t explore_strlen(const char *text)
{
    explore_read_text(text, SIZE_MAX, CALLER);
    return strlen(text);
}

ALWAYS_INLINE int compare(const char *left, const char *right, size_t limit, uintptr_t pc)
{
    explore_read_text(left, limit, pc);
    explore_read_text(right, limit, pc);
    return strncmp(left, right, limit);
}

int explore_strcmp(const char *left, const char *right)
{
    return compare(left, right, SIZE_MAX, CALLER);
}

int explore_strncmp(const char *left, const char *right, size_t limit)
{
    return compare(left, right, limit, CALLER);
}

char *explore_strchr(const char *text, int character)
{
    explore_read_text(text, SIZE_MAX, CALLER);
    return strchr(text, character);
}

char *explore_strstr(const char *text, const char *part)
{
    explore_read_text(text, SIZE_MAX, CALLER);
    explore_read_text(part, SIZE_MAX, CALLER);
    return strstr(text, part);
}

char *explore_strcpy(char *to, const char *from)
{
    explore_read_text(from, SIZE_MAX, CALLER);
    explore_access(ACCESS_WRITE, to, strlen(from) + 1, CALLER);
    return strcpy(to, from);
}

char *explore_strncpy(char *to, const char *from, size_t size)
{
    explore_read_text(from, size, CALLER);
    explore_access(ACCESS_WRITE, to, size, CALLER);
    return strncpy(to, from, size);
}

ALWAYS_INLINE char *append(char *to, const char *from, size_t limit, uintptr_t pc)
{
    explore_read_text(from, limit, pc);
    explore_read_text(to, SIZE_MAX, pc);
    explore_access(ACCESS_WRITE, to + strlen(to), strnlen(from, limit) + 1, pc);
    return strncat(to, from, limit);
}

char *explore_strcat(char *to, const char *from)
{
    return append(to, from, SIZE_MAX, CALLER);
}

char *explore_strncat(char *to, const char *from, size_t limit)
{
    return append(to, from, limit, CALLER);
}

struct rehearsal {
    const char *format, *format_end;
    uintptr_t pc;
};

/* A piece of output comes from the format, from the formatter's own frames, or from a `%s`. */
static void read_piece(void *context, const char *text, size_t length)
{
    const struct rehearsal *rehearsal = context;
    bool is_scratch = text > (char *)__builtin_frame_address(0) && text < (char *)context;

    if (!is_scratch && (text < rehearsal->format || text > rehearsal->format_end))
        explore_access(ACCESS_READ, text, length, rehearsal->pc);
}

/* Rehearsing takes as long as printing, so it is not done for "%d items". */
static bool prints_a_string(const char *format)
{
    while ((format = strchr(format, '%'))) {
        do
            format++;
        while (*format && *format != '%' && *format < 'A');
        if (*format == 's')
            return true;
        format += *format == '%';
    }
    return false;
}

void explore_read_arguments(const char *format, va_list arguments, uintptr_t pc)
{
    va_list copy;

    if (!prints_a_string(format))
        return;
    va_copy(copy, arguments);
    format_to(read_piece, &(struct rehearsal){format, format + strlen(format), pc}, format, copy);
    va_end(copy);
}

int explore_format(char *buffer, size_t size, const char *format, va_list arguments, uintptr_t pc)
{
    va_list copy;

    explore_read_arguments(format, arguments, pc);
    va_copy(copy, arguments);
    size_t needed = vsnprintf(NULL, 0, format, copy) + 1;
    va_end(copy);
    explore_access(ACCESS_WRITE, buffer, needed < size ? needed : size, pc);
    return vsnprintf(buffer, size, format, arguments);
}

int explore_snprintf(char *buffer, size_t size, const char *format, ...)
{
    va_list arguments;

    va_start(arguments, format);
    int length = explore_format(buffer, size, format, arguments, CALLER);
    va_end(arguments);
    return length;
}
