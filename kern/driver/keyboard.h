/* The PS/2 keyboard, with the US layout. It gives the bytes that a terminal would: Enter is '\r',
 * Ctrl-C is 3, and an arrow is ESC, '[' and a letter. A machine need not have one. */
#pragma once

/* Drops the keys pressed so far, and has the controller raise IRQ 1 for each one from now on. */
void keyboard_init(void);

/* Returns the next character, or -1 if there is none. Never waits. The caller keeps other CPUs and
 * interrupts out. */
int keyboard_read(void);
