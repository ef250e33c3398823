/* Goes first in each program that forks. They send signals to the ids that fork returns, and a
 * signal to the -1 of a failed fork would reach every process of the user's. So a failure ends the
 * program. */
#define _GNU_SOURCE
#include <stdio.h>
#include <unistd.h>

static inline pid_t checked_fork(void)
{
    pid_t child = fork();

    if (child < 0) {
        perror("fork");
        _exit(1);
    }
    return child;
}

#define fork checked_fork
