/* The VGA text screen: 80 columns by 25 rows, which scroll.
 * It understands the ANSI sequences that move the cursor, erase and set colours, and skips the
 * rest. On a machine with no VGA card both functions do nothing. */
#pragma once

/* Looks for the card and clears the screen. */
void vga_init(void);

/* Shows one character. A newline also returns to the first column. The caller keeps other CPUs and
 * interrupts out. */
void vga_put(char c);
