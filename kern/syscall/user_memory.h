/* Reaching into the calling program's memory. Each of these gives -E_FAULT for a bad address. */
#pragma once

#include <arguments.h>
#include <cpu.h>
#include <space.h>
#include <tcb.h>

/* After these succeed the range can be used as it is. Other threads may still change what is in
 * it, so read each value once. */
static inline int user_readable(uintptr_t address, size_t size)
{
    return space_prepare(current->space, address, size, false);
}

static inline int user_writable(uintptr_t address, size_t size)
{
    return space_prepare(current->space, address, size, true);
}

int user_copy_in(void *to, uintptr_t from, size_t size);
int user_copy_out(uintptr_t to, const void *from, size_t size);

/* Copies a string in, cut to fit. Returns 1 if it was cut, else 0. */
int user_string(uintptr_t address, char *buffer, size_t size);

/* Copies in the strings of an array that ends with NULL. -E_LIMIT if they are too long. */
int user_arguments(uintptr_t argv, struct arguments *arguments);
