/* What format.c and format_float.c share: one conversion of a printf format, being written. */
#pragma once

#include <defs.h>
#include <format.h>

struct field {
    format_sink_t *sink;
    void *context;
    int written; /* by the whole format so far */

    bool left, zeros, alternate; /* the flags -, 0 and # */
    const char *plus;            /* what marks a number that is not negative */
    int width;
    int precision; /* negative if there is none */
    int size;      /* of an integer argument, in bytes */
    bool long_double;
    char conversion;
};

void field_write(struct field *field, const char *text, int length);
void field_repeat(struct field *field, char character, int count);

/* Writes what goes before a body of `length` characters: padding, and a prefix such as the sign.
 * Returns the number of spaces that are to follow the body. */
int field_open(struct field *field, const char *prefix, int length);

/* Takes a floating-point argument and writes it. */
void format_float(struct field *field, va_list *arguments);

static inline bool field_is_upper_case(const struct field *field)
{
    return field->conversion < 'a';
}

static inline char field_digit(const struct field *field, unsigned value)
{
    return (field_is_upper_case(field) ? "0123456789ABCDEF" : "0123456789abcdef")[value];
}
