#pragma once

/* The compiler's <limits.h> looks for the host's C library unless it sees this. */
#define _LIBC_LIMITS_H_
#include_next <limits.h>

#define SSIZE_MAX                     INT_MAX
#define PTHREAD_KEYS_MAX              128
#define PTHREAD_DESTRUCTOR_ITERATIONS 4
#define PTHREAD_STACK_MIN             16384
