/* Processes, and the three descriptors of the console. */
#include <c/stream.h>
#include <posix/posix.h>
#include <runtime.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <system_calls.h>
#include <thread.h>
#include <unistd.h>

enum { PAGE_SIZE = 4096 };

/* For the calls that return a number, or -1 with errno. */
static int value_or_status(int result)
{
    return result < 0 ? posix_status(posix_error(result)) : result;
}

pid_t fork(void)
{
    return value_or_status(process_fork());
}

/* Programs have names but no folders, so "./name" and "/bin/name" both mean "name". */
int execv(const char *path, char *const argv[])
{
    const char *slash = strrchr(path, '/');

    output_flush();
    return value_or_status(sys_exec((uintptr_t)(slash ? slash + 1 : path), (uintptr_t)argv));
}

int execvp(const char *path, char *const argv[])
{
    return execv(path, argv);
}

void _exit(int status)
{
    _Exit(status);
}

static int encode_status(int status)
{
    if (status == -E_KILLED)
        return SIGKILL;
    if (status == -E_FAULT)
        return SIGSEGV;
    return (status & 0xff) << 8;
}

pid_t waitpid(pid_t pid, int *status, int options)
{
    if (options & ~WNOHANG)
        return posix_status(EINVAL);

    int code;
    timeout_t timeout = cancelable(options & WNOHANG ? NO_WAIT : FOREVER);
    int result = unless_canceled(sys_wait(pid == -1 ? 0 : pid, &code, timeout));

    if (result == -E_TIMEOUT)
        return 0;
    if (result < 0)
        return posix_status(ECHILD);
    if (status)
        *status = encode_status(code);
    return result;
}

pid_t wait(int *status)
{
    return waitpid(-1, status, 0);
}

int kill(pid_t pid, int signal)
{
    if (signal != SIGINT && signal != SIGKILL && signal != SIGTERM)
        return posix_status(EINVAL);
    return value_or_status(sys_kill(pid));
}

pid_t gettid(void)
{
    return thread_self();
}

long sysconf(int name)
{
    struct usage usage;

    if (name == _SC_PAGESIZE)
        return PAGE_SIZE;
    if (name != _SC_NPROCESSORS_CONF && name != _SC_NPROCESSORS_ONLN)
        return posix_status(EINVAL);
    sys_usage((uintptr_t)&usage);
    return usage.cpus;
}

ssize_t read(int descriptor, void *buffer, size_t size)
{
    if (descriptor != STDIN_FILENO)
        return posix_status(EBADF);
    return (ssize_t)input_read(stdin, buffer, size, '\n');
}

ssize_t write(int descriptor, const void *buffer, size_t size)
{
    if (descriptor != STDOUT_FILENO && descriptor != STDERR_FILENO)
        return posix_status(EBADF);
    output_flush();

    int result = output_write(buffer, size);

    return value_or_status(result < 0 ? result : (int)size);
}

int isatty(int descriptor)
{
    bool open = descriptor >= STDIN_FILENO && descriptor <= STDERR_FILENO;
    int flag = descriptor == STDIN_FILENO ? CONSOLE_INPUT_IS_TERMINAL : CONSOLE_OUTPUT_IS_TERMINAL;

    if (open && (sys_console_is_terminal() & flag))
        return 1;
    errno = open ? ENOTTY : EBADF;
    return 0;
}
