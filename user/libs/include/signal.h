/* There are no signal handlers. A signal can only end a process. */
#pragma once

#include <sys/types.h>

#define SIGINT  2
#define SIGKILL 9
#define SIGSEGV 11
#define SIGTERM 15

typedef int sig_atomic_t;

/* Takes SIGINT, SIGKILL or SIGTERM. The parent's wait reports each as SIGKILL. */
int kill(pid_t, int);
