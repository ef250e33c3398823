/* The windows of <posix_calls.h>, through which a space sees its job's shared memory. */
#pragma once

#include <posix_calls.h>
#include <space.h>

/* The name of the module that appears at GIVEN_FILES. */
#define GIVEN_MODULE ".files"

/* Maps a page of the library's window, or of the given files. -E_FAULT or -E_NO_MEM. */
int window_first_use(struct address_space *space, uintptr_t address);

/* Opens or closes a page of one of the other two windows. The space must be the caller's own.
 * -E_NO_MEM. */
int window_set(struct address_space *space, uintptr_t address, bool open);
