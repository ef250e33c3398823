/* What streams, fork and exec need of descriptors. None of it may be called inside the store. */
#pragma once

#include <posix/posix.h>

/* Whether `number` is a standard descriptor that leads to the console, as it did at first. Using
 * one of those does not touch the store, so most programs never set that up. */
bool descriptor_is_console(int number);

/* One attempt at `read` or `write`, for BLOCKING. */
int descriptor_read(int number, void *buffer, size_t size);
int descriptor_write(int number, const void *buffer, size_t size);

/* Calls `fork`, and gives the child its parent's descriptors and mappings. */
int store_fork(int (*fork)(void));

/* For a program that starts in a job whose store exists. */
void store_after_exec(void);

/* console.c. Flushes the caller's output, which may be a prompt, and takes input_lock. */
void console_input_begin(void);

/* With input_lock held: answers up to `size` bytes, and at most a line. */
int console_input(char *buffer, size_t size, timeout_t timeout);

/* Whether that would answer at once. Takes input_lock itself. */
bool console_has_input(void);
