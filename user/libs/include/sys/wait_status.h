/* The options and statuses of waitpid, as on Linux, whose <stdlib.h> has them too. */
#pragma once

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
