/* Reads commands. The kernel passes keys on as they come, so the editing is all done here. */
#pragma once

enum { LINE_SIZE = 256, LINE_END_OF_INPUT = -1, LINE_TOO_LONG = -2 };

/* Shows the prompt and reads one line, without its newline. Returns 0 or one of the above. */
int line_read(const char *prompt, char line[LINE_SIZE]);
