/* sync_misuse, for the primitives that are compiled for both sides: a panic in the kernel unless
 * the object is forgiving, and just the error code in a user program. */
#pragma once

#ifdef KERNEL
#include <object.h>
#else
#define sync_misuse(object, error, deed) (error)
#endif
