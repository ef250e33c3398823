#pragma once

/* The compiler's <limits.h> looks for the host's C library unless it sees this. */
#define _LIBC_LIMITS_H_
#include_next <limits.h>

#define SSIZE_MAX                     INT_MAX
#define PTHREAD_KEYS_MAX              128
#define PTHREAD_DESTRUCTOR_ITERATIONS 4
#define PTHREAD_STACK_MIN             16384
#define PATH_MAX                      4096
#define NAME_MAX                      255
#define PIPE_BUF                      4096
#define LINE_MAX                      2048
#define HOST_NAME_MAX                 64
#define LOGIN_NAME_MAX                256
#define MAX_CANON                     255
#define MAX_INPUT                     255
#define IOV_MAX                       1024
#define SEM_VALUE_MAX                 2147483647
#define _POSIX_PATH_MAX               256
#define _POSIX_NAME_MAX               14
#define _POSIX_OPEN_MAX               20
#define _POSIX_PIPE_BUF               512
#define _POSIX_THREAD_THREADS_MAX     64
