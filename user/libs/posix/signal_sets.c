/* Sets of signals, their names, and sending one. */
#include <posix/posix.h>
#include <runtime.h>
#include <signal.h>
#include <stdio.h>
#include <string.h>

static const char *const texts[] = {
    [SIGHUP] = "Hangup",
    [SIGINT] = "Interrupt",
    [SIGQUIT] = "Quit",
    [SIGILL] = "Illegal instruction",
    [SIGTRAP] = "Trace/breakpoint trap",
    [SIGABRT] = "Aborted",
    [SIGBUS] = "Bus error",
    [SIGFPE] = "Floating point exception",
    [SIGKILL] = "Killed",
    [SIGUSR1] = "User defined signal 1",
    [SIGSEGV] = "Segmentation fault",
    [SIGUSR2] = "User defined signal 2",
    [SIGPIPE] = "Broken pipe",
    [SIGALRM] = "Alarm clock",
    [SIGTERM] = "Terminated",
    [SIGCHLD] = "Child exited",
    [SIGCONT] = "Continued",
    [SIGSTOP] = "Stopped (signal)",
    [SIGTSTP] = "Stopped",
    [SIGVTALRM] = "Virtual timer expired",
};

char *strsignal(int number)
{
    bool known = (unsigned)number < ARRAY_SIZE(texts) && texts[number];

    return (char *)(known ? texts[number] : "Unknown signal");
}

void psignal(int number, const char *prefix)
{
    fprintf(stderr, "%s%s%s\n", prefix ? prefix : "", prefix && *prefix ? ": " : "",
            strsignal(number));
}

static bool exists(int number)
{
    return number >= 1 && number < NSIG;
}

int sigemptyset(sigset_t *set)
{
    set->__bits = 0;
    return 0;
}

int sigfillset(sigset_t *set)
{
    set->__bits = ALL_SIGNALS;
    return 0;
}

int sigaddset(sigset_t *set, int number)
{
    if (exists(number))
        set->__bits |= SIGNAL_BIT(number);
    return posix_status(exists(number) ? 0 : EINVAL);
}

int sigdelset(sigset_t *set, int number)
{
    if (exists(number))
        set->__bits &= ~SIGNAL_BIT(number);
    return posix_status(exists(number) ? 0 : EINVAL);
}

int sigismember(const sigset_t *set, int number)
{
    return exists(number) ? (set->__bits & SIGNAL_BIT(number)) != 0 : posix_status(EINVAL);
}

static int send(int id, int number, int code, int value)
{
    output_flush();
    return sys_signal_send(id, number, code, value);
}

int kill(pid_t pid, int number)
{
    return posix_status(posix_error(send(process_selector(pid), number, SI_USER, 0)));
}

int killpg(pid_t group, int number)
{
    return group < 0 ? posix_status(EINVAL) : kill(-group, number);
}

int sigqueue(pid_t pid, int number, union sigval value)
{
    return posix_status(pid > 0 ? posix_error(send(pid, number, SI_QUEUE, value.sival_int))
                                : ESRCH);
}

int pthread_kill(pthread_t thread, int number)
{
    return thread_error(send((int)thread, number, SENT_TO_THREAD, 0));
}
