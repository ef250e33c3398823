/* The engine behind every printf. */
#pragma once

#include <stdarg.h>
#include <stddef.h>

typedef void format_sink_t(void *context, const char *text, size_t length);

/* Formats as printf does, passing the text to `sink` in pieces. Returns its length. */
int format_to(format_sink_t *sink, void *context, const char *format, va_list arguments);

/* The text for %m. Only the user library has this function. */
__attribute__((weak)) const char *format_last_error(void);

int vsnprintf(char *buffer, size_t size, const char *format, va_list arguments);
int snprintf(char *buffer, size_t size, const char *format, ...)
    __attribute__((format(printf, 3, 4)));
