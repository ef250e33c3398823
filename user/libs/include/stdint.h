/* The compiler's own definitions. Its <stdint.h> would look for the host's C library. */
#pragma once

#if __has_include(<stdint-gcc.h>)
#include <stdint-gcc.h>
#else
#include_next <stdint.h>
#endif
