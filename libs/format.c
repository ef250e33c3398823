/* printf's formats, apart from floating point, which is in format_float.c. */
#include <format_field.h>
#include <string.h>

void field_write(struct field *field, const char *text, int length)
{
    if (length > 0) {
        field->sink(field->context, text, length);
        field->written += length;
    }
}

void field_repeat(struct field *field, char character, int count)
{
    for (; count > 0; count--)
        field_write(field, &character, 1);
}

int field_open(struct field *field, const char *prefix, int length)
{
    int prefix_length = (int)strlen(prefix);
    int padding = field->width - prefix_length - length;

    if (!field->left && !field->zeros)
        field_repeat(field, ' ', padding);
    field_write(field, prefix, prefix_length);
    if (!field->left && field->zeros)
        field_repeat(field, '0', padding);
    return field->left ? padding : 0;
}

static void write_text(struct field *field, const char *text, int length)
{
    field->zeros = false;
    int spaces = field_open(field, "", length);

    field_write(field, text, length);
    field_repeat(field, ' ', spaces);
}

static void write_number(struct field *field, const char *prefix, uint64_t value, unsigned base)
{
    char digits[22]; /* 64 bits in octal */
    char *end = digits + sizeof digits, *first = end;

    for (; value > UINT32_MAX; value /= base)
        *--first = field_digit(field, value % base);
    for (uint32_t rest = value; rest > 0; rest /= base) /* much faster than 64-bit division */
        *--first = field_digit(field, rest % base);

    int length = (int)(end - first);
    int least = field->precision < 0 ? 1 : field->precision;
    int zeros = least > length ? least - length : (base == 8 && field->alternate);

    if (field->precision >= 0)
        field->zeros = false;
    int spaces = field_open(field, prefix, zeros + length);

    field_repeat(field, '0', zeros);
    field_write(field, first, length);
    field_repeat(field, ' ', spaces);
}

static uint64_t take_unsigned(const struct field *field, va_list *arguments)
{
    if (field->size == sizeof(uint64_t))
        return va_arg(*arguments, uint64_t);
    return va_arg(*arguments, unsigned) & (UINT32_MAX >> (32 - 8 * field->size));
}

static void write_signed(struct field *field, uint64_t bits)
{
    uint64_t sign = (uint64_t)1 << (8 * field->size - 1);

    if (bits & sign)
        write_number(field, "-", 2 * sign - bits, 10);
    else
        write_number(field, field->plus, bits, 10);
}

static void write_hexadecimal(struct field *field, uint64_t value)
{
    const char *prefix = field_is_upper_case(field) ? "0X" : "0x";

    write_number(field, field->alternate && value ? prefix : "", value, 16);
}

static void write_string(struct field *field, const char *text)
{
    if (!text)
        text = "(null)";
    write_text(field, text,
               (int)strnlen(text, field->precision < 0 ? INT32_MAX : field->precision));
}

static void write_pointer(struct field *field, const void *pointer)
{
    if (pointer)
        write_number(field, "0x", (uintptr_t)pointer, 16);
    else
        write_string(field, "(nil)");
}

/* Returns false if there is no such conversion. */
static bool convert(struct field *field, va_list *arguments)
{
    char conversion = field->conversion;

    if (conversion == 'd' || conversion == 'i')
        write_signed(field, take_unsigned(field, arguments));
    else if (conversion == 's')
        write_string(field, va_arg(*arguments, const char *));
    else if (conversion == 'u' || conversion == 'o')
        write_number(field, "", take_unsigned(field, arguments), conversion == 'u' ? 10 : 8);
    else if (conversion == 'x' || conversion == 'X')
        write_hexadecimal(field, take_unsigned(field, arguments));
    else if (conversion == 'c')
        write_text(field, &(char){(char)va_arg(*arguments, int)}, 1);
    else if (conversion == 'p')
        write_pointer(field, va_arg(*arguments, void *));
    else if (conversion == 'n')
        memcpy(va_arg(*arguments, void *), &(int64_t){field->written}, field->size);
    else if (conversion == 'm' && format_last_error)
        write_string(field, format_last_error());
    else if (conversion == '%')
        field_write(field, "%", 1);
    else if (conversion && strchr("aAeEfFgG", conversion))
        format_float(field, arguments);
    else
        return false;
    return true;
}

static const char *parse_flags(struct field *field, const char *at)
{
    field->left = field->zeros = field->alternate = false;
    field->plus = "";
    for (;; at++) {
        if (*at == '-')
            field->left = true;
        else if (*at == '0')
            field->zeros = true;
        else if (*at == '#')
            field->alternate = true;
        else if (*at == '+' || *at == ' ')
            field->plus = *at == '+' || *field->plus == '+' ? "+" : " ";
        else if (*at != '\'') /* groups digits, but not in the C locale */
            return at;
    }
}

static const char *parse_count(int *count, const char *at, va_list *arguments)
{
    if (*at == '*') {
        *count = va_arg(*arguments, int);
        return at + 1;
    }
    for (*count = 0; *at >= '0' && *at <= '9'; at++)
        if (*count < INT32_MAX / 100)
            *count = *count * 10 + (*at - '0');
    return at;
}

static const char *parse_size(struct field *field, const char *at)
{
    field->long_double = *at == 'L';
    field->size = sizeof(int);
    if (*at == 'h' || *at == 'l') {
        bool twice = at[1] == at[0];

        if (*at == 'h')
            field->size = twice ? sizeof(char) : sizeof(short);
        else
            field->size = twice ? sizeof(long long) : sizeof(long);
        return at + 1 + twice;
    }
    if (*at == 'j' || *at == 'L' || *at == 'q')
        field->size = sizeof(long long);
    else if (*at != 'z' && *at != 't')
        return at;
    return at + 1;
}

/* Reads what follows a %, and returns where the format goes on. */
static const char *parse_field(struct field *field, const char *at, va_list *arguments)
{
    at = parse_count(&field->width, parse_flags(field, at), arguments);
    if (field->width < 0) {
        field->left = true;
        field->width = -field->width;
    }
    field->precision = -1;
    if (*at == '.')
        at = parse_count(&field->precision, at + 1, arguments);
    at = parse_size(field, at);
    field->conversion = *at;
    return *at ? at + 1 : at;
}

int format_to(format_sink_t *sink, void *context, const char *format, va_list arguments)
{
    struct field field = {.sink = sink, .context = context};
    va_list rest;

    va_copy(rest, arguments);
    while (*format) {
        const char *start = format;

        if (*format == '%') {
            format = parse_field(&field, format + 1, &rest);
            if (convert(&field, &rest))
                continue;
        }
        while (*format && *format != '%')
            format++;
        field_write(&field, start, (int)(format - start));
    }
    va_end(rest);
    return field.written;
}

struct buffer {
    char *next;
    size_t room;
};

static void append(void *context, const char *text, size_t length)
{
    struct buffer *buffer = context;

    if (length > buffer->room)
        length = buffer->room;
    memcpy(buffer->next, text, length);
    buffer->next += length;
    buffer->room -= length;
}

int vsnprintf(char *buffer, size_t size, const char *format, va_list arguments)
{
    struct buffer rest = {buffer, size > 0 ? size - 1 : 0};
    int length = format_to(append, &rest, format, arguments);

    if (size > 0)
        buffer[size - 1 - rest.room] = '\0';
    return length;
}

int snprintf(char *buffer, size_t size, const char *format, ...)
{
    va_list arguments;

    va_start(arguments, format);
    int length = vsnprintf(buffer, size, format, arguments);

    va_end(arguments);
    return length;
}
