/* For programs whose output is compared with that on the host. */
#include "checked_fork.h"

#include <errno.h>
#include <fcntl.h>
#include <pthread.h>
#include <semaphore.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <unistd.h>

/* Prints a call, its result, and errno if that is -1. */
#define SHOW(call) show(#call, (long)(call))

static void show(const char *call, long result)
{
    dprintf(STDOUT_FILENO, "%s = %ld, errno %d\n", call, result, result == -1 ? errno : 0);
}

/* Runs the statements in a child, and prints how it ended. */
#define IN_CHILD(...)                                                                              \
    do {                                                                                           \
        int status, child = fork();                                                                \
        if (child == 0) {                                                                          \
            __VA_ARGS__;                                                                           \
            exit(0);                                                                               \
        }                                                                                          \
        while (waitpid(child, &status, 0) < 0)                                                     \
            continue;                                                                              \
        show("child's status", status & ~0x80);                                                    \
    } while (0)

static struct timespec *soon(void)
{
    static __thread struct timespec when;

    clock_gettime(CLOCK_REALTIME, &when);
    when.tv_sec += (when.tv_nsec + 5000000) / 1000000000;
    when.tv_nsec = (when.tv_nsec + 5000000) % 1000000000;
    return &when;
}
