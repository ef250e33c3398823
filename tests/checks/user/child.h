/* Running a function in a child process. */
#pragma once

#include <ulib.h>

/* The child exits with status 0 if `body` returns. */
static inline int child_start(void (*body)(void))
{
    int pid = fork();

    assert(pid >= 0);
    if (pid == 0) {
        body();
        exit(0);
    }
    return pid;
}

static inline int child_status(int pid)
{
    int status;

    assert(waitpid(pid, &status) == 0);
    return status;
}

static inline int child_run(void (*body)(void))
{
    return child_status(child_start(body));
}
