/* Only for replaying a token of format 1, whose steps were those that gcc's own hooks showed, and
 * these functions. The build sends the program's calls of NAME to format1_NAME, which first reports
 * the bytes that the call will use. */
#pragma once

#include <port.h>
#include <stdarg.h>

void format1_access(uint32_t kind, const volatile void *address, size_t size, uintptr_t pc);

/* The same for a string, for the strings that a format prints, and for vsnprintf. */
void format1_read_text(const char *text, size_t limit, uintptr_t pc);
void format1_read_arguments(const char *format, va_list arguments, uintptr_t pc);
int format1_format(char *buffer, size_t size, const char *format, va_list arguments, uintptr_t pc);
