/* What operations cost, in guest instructions. `syncore bench` runs this as a kernel program and as
 * a user program, on a machine whose time-stamp counter counts instructions.
 * labcodes-docs/performance.md has the method and the results. */
#pragma once

#include <defs.h>

enum { BATCHES = 7, BATCH_SIZE = 200, HELPERS_MAX = 1000 };

/* Calls `repeat(count)` once to warm up, and then for each batch. Prints a line with the name, the
 * `variant`, `count`, and the instructions and context switches of the median batch. */
void measure(const char *name, int variant, void (*repeat)(int count), int count);

/* Starts threads that run `body`, and waits until they have all blocked. */
void helpers_start(int count, int (*body)(void *));

/* Kills and joins them. A helper loops until one of its waits fails. */
void helpers_stop(void);

void measure_operations(void);
void measure_growth(int size);
