/* Input from the serial port and the keyboard, for threads to wait for. Ctrl-C stops the job. */
#pragma once

#include <timeout.h>

void console_input_init(void);

/* The handler: takes what the serial port and the keyboard have received. */
void console_interrupt(void);

/* Sleeps until there is input, and returns up to `size` bytes of it; 0 at its end. */
int console_read(char *buffer, int size, timeout_t timeout);

/* With sched_lock held: whether a thread is waiting for input. */
bool console_has_reader(void);
