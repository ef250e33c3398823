/* Waiting for descriptors, the older way. */
#pragma once

#include <sys/sigset.h>
#include <sys/timespec.h>

#define FD_SETSIZE 1024

typedef struct {
    unsigned __bits[FD_SETSIZE / 32];
} fd_set;

#define FD_ZERO(set)      ((void)__builtin_memset(set, 0, sizeof(fd_set)))
#define FD_SET(fd, set)   ((void)((set)->__bits[(fd) / 32] |= 1U << (fd) % 32))
#define FD_CLR(fd, set)   ((void)((set)->__bits[(fd) / 32] &= ~(1U << (fd) % 32)))
#define FD_ISSET(fd, set) ((int)((set)->__bits[(fd) / 32] >> (fd) % 32 & 1))

int select(int, fd_set *, fd_set *, fd_set *, struct timeval *);
