/* Printing in the kernel. The text of one call is never mixed with another's. */
#pragma once

#include <defs.h>
#include <format.h>

int cprintf(const char *format, ...) __attribute__((format(printf, 1, 2)));
int vcprintf(const char *format, va_list arguments);
int printf(const char *format, ...) __attribute__((format(printf, 1, 2)));
