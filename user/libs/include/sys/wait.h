#pragma once

#include <signal.h>

#define WNOHANG 1

#define WTERMSIG(status)    ((status) % 128)
#define WEXITSTATUS(status) ((status) / 256)
#define WIFEXITED(status)   (WTERMSIG(status) == 0)
#define WIFSIGNALED(status) (WTERMSIG(status) != 0)

pid_t wait(int *);
pid_t waitpid(pid_t, int *, int);
