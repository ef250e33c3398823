/* The console: output to the serial port and the screen, input from the port and the keyboard. */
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

/* console_input.c */

void console_input_init(void);

/* The handler: takes what the serial port and the keyboard have received. */
void console_interrupt(void);

/* Sleeps until there is input, and returns up to `size` bytes of it; 0 at its end. */
int console_read(char *buffer, int size, timeout_t timeout);

/* With sched_lock held: whether a thread is waiting for input. */
bool console_has_reader(void);
