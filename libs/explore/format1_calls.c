#include <format.h>
#include <format1_calls.h>
#include <string.h>

void format1_access(uint32_t kind, const volatile void *address, size_t size, uintptr_t pc)
{
    explore_request(REQUEST_FORMAT_1, (uintptr_t)address, kind, pc, size);
}

#define GCC_HOOKS(suffix, size, ...)                                                               \
    void __tsan_read##suffix(void *address, ##__VA_ARGS__)                                         \
    {                                                                                              \
        format1_access(ACCESS_READ, address, size, CALLER);                                        \
    }                                                                                              \
    void __tsan_write##suffix(void *address, ##__VA_ARGS__)                                        \
    {                                                                                              \
        format1_access(ACCESS_WRITE, address, size, CALLER);                                       \
    }

GCC_HOOKS(1, 1)
GCC_HOOKS(2, 2)
GCC_HOOKS(4, 4)
GCC_HOOKS(8, 8)
GCC_HOOKS(16, 16)
GCC_HOOKS(_range, size, size_t size)

/* The bytes of a string that a function reads, if it stops at the NUL or the limit. */
static size_t extent(const char *text, size_t limit)
{
    size_t length = strnlen(text, limit);

    return length + (length < limit);
}

void format1_read_text(const char *text, size_t limit, uintptr_t pc)
{
    format1_access(ACCESS_READ, text, extent(text, limit), pc);
}

void *format1_memmove(void *to, const void *from, size_t size)
{
    format1_access(ACCESS_READ, from, size, CALLER);
    format1_access(ACCESS_WRITE, to, size, CALLER);
    return memmove(to, from, size);
}

void *format1_memcpy(void *to, const void *from, size_t size)
    __attribute__((alias("format1_memmove")));

void *format1_memset(void *to, int byte, size_t size)
{
    format1_access(ACCESS_WRITE, to, size, CALLER);
    return memset(to, byte, size);
}

int format1_memcmp(const void *left, const void *right, size_t size)
{
    format1_access(ACCESS_READ, left, size, CALLER);
    format1_access(ACCESS_READ, right, size, CALLER);
    return memcmp(left, right, size);
}

size_t format1_strlen(const char *text)
{
    format1_read_text(text, SIZE_MAX, CALLER);
    return strlen(text);
}

ALWAYS_INLINE int compare(const char *left, const char *right, size_t limit, uintptr_t pc)
{
    format1_read_text(left, limit, pc);
    format1_read_text(right, limit, pc);
    return strncmp(left, right, limit);
}

int format1_strcmp(const char *left, const char *right)
{
    return compare(left, right, SIZE_MAX, CALLER);
}

int format1_strncmp(const char *left, const char *right, size_t limit)
{
    return compare(left, right, limit, CALLER);
}

char *format1_strchr(const char *text, int character)
{
    format1_read_text(text, SIZE_MAX, CALLER);
    return strchr(text, character);
}

char *format1_strstr(const char *text, const char *part)
{
    format1_read_text(text, SIZE_MAX, CALLER);
    format1_read_text(part, SIZE_MAX, CALLER);
    return strstr(text, part);
}

char *format1_strcpy(char *to, const char *from)
{
    format1_read_text(from, SIZE_MAX, CALLER);
    format1_access(ACCESS_WRITE, to, strlen(from) + 1, CALLER);
    return strcpy(to, from);
}

char *format1_strncpy(char *to, const char *from, size_t size)
{
    format1_read_text(from, size, CALLER);
    format1_access(ACCESS_WRITE, to, size, CALLER);
    return strncpy(to, from, size);
}

ALWAYS_INLINE char *append(char *to, const char *from, size_t limit, uintptr_t pc)
{
    format1_read_text(from, limit, pc);
    format1_read_text(to, SIZE_MAX, pc);
    format1_access(ACCESS_WRITE, to + strlen(to), strnlen(from, limit) + 1, pc);
    return strncat(to, from, limit);
}

char *format1_strcat(char *to, const char *from)
{
    return append(to, from, SIZE_MAX, CALLER);
}

char *format1_strncat(char *to, const char *from, size_t limit)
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
        format1_access(ACCESS_READ, text, length, rehearsal->pc);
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

void format1_read_arguments(const char *format, va_list arguments, uintptr_t pc)
{
    va_list copy;

    if (!prints_a_string(format))
        return;
    va_copy(copy, arguments);
    format_to(read_piece, &(struct rehearsal){format, format + strlen(format), pc}, format, copy);
    va_end(copy);
}

int format1_format(char *buffer, size_t size, const char *format, va_list arguments, uintptr_t pc)
{
    va_list copy;

    format1_read_arguments(format, arguments, pc);
    va_copy(copy, arguments);
    size_t needed = vsnprintf(NULL, 0, format, copy) + 1;
    va_end(copy);
    format1_access(ACCESS_WRITE, buffer, needed < size ? needed : size, pc);
    return vsnprintf(buffer, size, format, arguments);
}

int format1_snprintf(char *buffer, size_t size, const char *format, ...)
{
    va_list arguments;

    va_start(arguments, format);
    int length = format1_format(buffer, size, format, arguments, CALLER);
    va_end(arguments);
    return length;
}
