/* The console's output, to the serial port and the screen. */
#pragma once

#include <timeout.h>

void console_init(void);

/* Keeps all other CPUs' output out until console_unlock. The two nest. */
void console_lock(void);
void console_unlock(void);

/* Writes the text in one piece. */
void console_write(const char *text, size_t length);

/* Sends a mark, if the host tool is listening (see labcodes-docs/host-protocol.md). `format` gives
 * the members that follow its name, as in `"job":%d`, or is NULL. */
void mark(const char *name, const char *format, ...) __attribute__((format(printf, 2, 3)));

/* What is printed between these two comes out in one piece, even during a search, and the host
 * keeps it apart from the program's output. */
void console_begin_warning(void);
void console_end_warning(void);

/* Text for a reader who has no host tool to turn a mark into words. */
void mark_stand_in(const char *format, ...) __attribute__((format(printf, 1, 2)));

/* Copies `text` into `buffer` as the inside of a JSON string, and returns `buffer`. */
const char *mark_quote(char *buffer, size_t size, const char *text);

NORETURN void power_off(void);
