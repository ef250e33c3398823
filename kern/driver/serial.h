/* The first serial port. */
#pragma once

enum { SERIAL_IRQ = 4 };

void serial_init(void);
void serial_put(char c);

/* The next byte received, or -1. */
int serial_read(void);
