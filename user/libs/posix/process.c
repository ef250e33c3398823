/* Programs and children. */
#include <posix/posix.h>
#include <runtime.h>
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <system_calls.h>
#include <thread.h>
#include <unistd.h>

enum { ARGUMENTS_MAX = ARGUMENTS_SIZE / sizeof(char *) };

/* Programs have names but no folders, so "./name" and "/bin/name" both mean "name". */
int execv(const char *path, char *const argv[])
{
    const char *slash = strrchr(path, '/');

    output_flush();

    int result = sys_exec((uintptr_t)(slash ? slash + 1 : path), (uintptr_t)argv);

    if (result == -E_NOT_FOUND)
        explore_caveat("the program tried to run another that was not loaded: --with loads one");
    return or_errno(answer_of(result));
}

int execvp(const char *path, char *const argv[]) __attribute__((alias("execv")));

int execve(const char *path, char *const argv[], char *const environment[])
{
    if (environment && environment[0])
        explore_caveat("the program passed an environment to exec, which drops it");
    return execv(path, argv);
}

int execl(const char *path, const char *first, ...)
{
    char *argv[ARGUMENTS_MAX + 1] = {(char *)first};
    va_list arguments;
    size_t count = 0;

    va_start(arguments, first);
    while (argv[count] && count < ARGUMENTS_MAX)
        argv[++count] = va_arg(arguments, char *);
    va_end(arguments);
    return argv[count] ? posix_status(E2BIG) : execv(path, argv);
}

int execlp(const char *path, const char *first, ...) __attribute__((alias("execl")));

void _exit(int status)
{
    _Exit(status);
}

/* There is no shell for it to run. */
int system(const char *command)
{
    enum { NOT_FOUND = 127 };

    explore_caveat("the program tried to run a shell command");
    return command ? NOT_FOUND << 8 : 0;
}

pid_t getpgid(pid_t pid)
{
    return or_errno(answer_of(sys_process_group(pid ?: getpid(), 0)));
}

pid_t getpgrp(void)
{
    return getpgid(0);
}

int setpgid(pid_t pid, pid_t group)
{
    pid = pid ?: getpid();
    return posix_status(group < 0 ? EINVAL : posix_error(sys_process_group(pid, group ?: pid)));
}

int setpgrp(void)
{
    return setpgid(0, 0);
}

/* With no terminal to lose, a new session is only a new group. */
pid_t setsid(void)
{
    return getpgrp() == getpid() ? posix_status(EPERM) : sys_process_group(getpid(), getpid());
}

int process_selector(pid_t pid)
{
    return pid == 0 ? -getpgrp() : pid == -1 ? 0 : pid;
}

pid_t waitpid(pid_t pid, int *status, int options)
{
    if (options & ~(WNOHANG | WUNTRACED | WCONTINUED))
        return posix_status(EINVAL);

    timeout_t timeout = options & WNOHANG ? NO_WAIT : FOREVER;
    int selector = process_selector(pid);
    int reports = options & (REPORT_STOPPED | REPORT_CONTINUED), found;
    int answer =
        BLOCKING(HANDLER_WITHOUT_RESTART,
                 answer_of(sys_wait_status(selector, reports, &found, cancelable(timeout))));

    if (answer > 0 && (options & WNOHANG))
        explore_caveat("waitpid with WNOHANG found a child that had ended; on Linux that can take "
                       "a while longer");
    if (answer > 0 && status)
        *status = found;
    return answer == -ETIMEDOUT ? 0 : or_errno(answer == -ESRCH ? -ECHILD : answer);
}

pid_t wait(int *status)
{
    return waitpid(-1, status, 0);
}

pid_t gettid(void)
{
    return thread_self();
}

pid_t getppid(void)
{
    return sys_getppid() ?: 1;
}

/* Every program is root. */
uid_t getuid(void)
{
    return 0;
}

uid_t geteuid(void) __attribute__((alias("getuid")));
gid_t getgid(void) __attribute__((alias("getuid")));
gid_t getegid(void) __attribute__((alias("getuid")));
