/* Waiting for a child. A status is laid out as on Linux. */
#pragma once

#include <signal.h>

#define WNOHANG    1
#define WUNTRACED  2
#define WSTOPPED   WUNTRACED
#define WEXITED    4
#define WCONTINUED 8
#define WNOWAIT    0x01000000
#define WAIT_ANY   (-1)

#define WTERMSIG(status)     (0x7f & (status))
#define WEXITSTATUS(status)  ((status) >> 8 & 0xff)
#define WSTOPSIG(status)     WEXITSTATUS(status)
#define WCOREDUMP(status)    (0x80 & (status))
#define WIFEXITED(status)    (WTERMSIG(status) == 0)
#define WIFSIGNALED(status)  ((unsigned)WTERMSIG(status) - 1 < 0x7e)
#define WIFSTOPPED(status)   ((0xff & (status)) == 0x7f)
#define WIFCONTINUED(status) ((status) == 0xffff)

typedef enum { P_ALL, P_PID, P_PGID } idtype_t;

struct rusage;

pid_t wait(int *);
pid_t waitpid(pid_t, int *, int);
int waitid(idtype_t, id_t, siginfo_t *, int);
pid_t wait3(int *, int, struct rusage *);
pid_t wait4(pid_t, int *, int, struct rusage *);
