/* The limits and options that a program may ask for. */
#include <limits.h>
#include <mqueue.h>
#include <posix/store/store.h>
#include <semaphore.h>
#include <system_calls.h>
#include <unistd.h>

static const struct {
    int name;
    long value;
} answers[] = {
    {_SC_ARG_MAX, ARGUMENTS_SIZE},
    {_SC_CHILD_MAX, PROCESSES_MAX},
    {_SC_CLK_TCK, SECOND / TIME_TICK},
    {_SC_OPEN_MAX, DESCRIPTORS_MAX},
    {_SC_MQ_PRIO_MAX, MQ_PRIO_MAX},
    {_SC_PAGESIZE, PAGE},
    {_SC_SEM_NSEMS_MAX, HANDLES_MAX},
    {_SC_SEM_VALUE_MAX, SEM_VALUE_MAX},
    {_SC_THREAD_DESTRUCTOR_ITERATIONS, PTHREAD_DESTRUCTOR_ITERATIONS},
    {_SC_THREAD_KEYS_MAX, PTHREAD_KEYS_MAX},
    {_SC_THREAD_STACK_MIN, PTHREAD_STACK_MIN},
    {_SC_THREAD_THREADS_MAX, THREADS_MAX},
    {_SC_LEVEL1_DCACHE_LINESIZE, 64},
    {_SC_THREAD_ATTR_STACKADDR, -1}, /* an option that we lack is no error */
    {_SC_PRIORITY_SCHEDULING, -1},
    {_SC_VERSION, _POSIX_VERSION},
#define OPTION(name)                                                                               \
    {                                                                                              \
        _SC_##name, _POSIX_##name                                                                  \
    }
    OPTION(BARRIERS),
    OPTION(CLOCK_SELECTION),
    OPTION(MAPPED_FILES),
    OPTION(MESSAGE_PASSING),
    OPTION(MONOTONIC_CLOCK),
    OPTION(READER_WRITER_LOCKS),
    OPTION(REALTIME_SIGNALS),
    OPTION(SEMAPHORES),
    OPTION(SHARED_MEMORY_OBJECTS),
    OPTION(SPIN_LOCKS),
    OPTION(THREADS),
    OPTION(THREAD_ATTR_STACKSIZE),
    OPTION(THREAD_PRIORITY_SCHEDULING),
    OPTION(THREAD_PRIO_INHERIT),
    OPTION(THREAD_PRIO_PROTECT),
    OPTION(THREAD_PROCESS_SHARED),
    OPTION(THREAD_SAFE_FUNCTIONS),
    OPTION(TIMEOUTS),
    OPTION(TIMERS),
};

long sysconf(int name)
{
    struct usage usage;

    for (size_t i = 0; i < ARRAY_SIZE(answers); i++)
        if (answers[i].name == name)
            return answers[i].value;
    if (name != _SC_NPROCESSORS_CONF && name != _SC_NPROCESSORS_ONLN)
        return posix_status(EINVAL);
    explore_caveat("the program asked how many CPUs there are, and was told of only one");
    sys_usage((uintptr_t)&usage);
    return usage.cpus;
}

int getpagesize(void)
{
    return PAGE;
}
