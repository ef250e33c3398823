#include <runtime.h>
#include <system_calls.h>
#include <ulib.h>

int fork(void)
{
    return process_fork();
}

int exec(const char *name, char *const argv[])
{
    output_flush();
    return sys_exec((uintptr_t)name, (uintptr_t)argv);
}

int waitpid(int pid, int *status)
{
    int result = sys_wait(pid, status, FOREVER);

    return result < 0 ? result : 0;
}

int wait(void)
{
    return waitpid(0, NULL);
}

int kill(int pid)
{
    return sys_kill(pid);
}

int getpid(void)
{
    return sys_getpid();
}

void yield(void)
{
    thread_yield();
}

int sleep(unsigned ticks)
{
    return thread_sleep(timeout_in(ticks * TIME_TICK));
}

unsigned gettime_msec(void)
{
    return time_now() / MILLISECOND;
}
