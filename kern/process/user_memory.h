/* Reaching into the calling program's memory. Each of these gives -E_FAULT for a bad address. */
#pragma once

#include <arguments.h>
#include <cpu.h>
#include <space.h>
#include <tcb.h>

/* space_prepare, without the call for a range that lies in one page that is mapped already. */
ALWAYS_INLINE int user_prepare(uintptr_t address, size_t size, bool writing)
{
    struct address_space *space = current->space;

    if (likely(size <= PAGE_SIZE - address % PAGE_SIZE &&
               paging_user_may(space->directory, address, writing)))
        return 0;
    return space_prepare(space, address, size, writing);
}

/* After these succeed the range can be used as it is. Other threads may still change what is in
 * it, so read each value once. */
ALWAYS_INLINE int user_readable(uintptr_t address, size_t size)
{
    return user_prepare(address, size, false);
}

ALWAYS_INLINE int user_writable(uintptr_t address, size_t size)
{
    return user_prepare(address, size, true);
}

int user_copy_in(void *to, uintptr_t from, size_t size);
int user_copy_out(uintptr_t to, const void *from, size_t size);

/* Copies a string in, cut to fit. Returns 1 if it was cut, else 0. */
int user_string(uintptr_t address, char *buffer, size_t size);

/* Copies in the strings of an array that ends with NULL. -E_LIMIT if they are too long. */
int user_arguments(uintptr_t argv, struct arguments *arguments);
