/* What the shell can run: its own few commands, and the programs on the disk. */
#pragma once

#include <sync_object.h>

/* Runs argv[0], and says so if it went wrong. `argv` ends with NULL. */
void command_run(char **argv);

/* Stores the name of the index-th command. Returns false after the last. */
bool command_name(int index, char name[NAME_SIZE]);
