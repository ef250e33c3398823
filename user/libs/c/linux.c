/* Calls of Linux and of older systems that are other spellings of what POSIX has. */
#define _GNU_SOURCE
#include <posix/posix.h>
#include <stdarg.h>
#include <string.h>
#include <sys/prctl.h>
#include <sys/resource.h>
#include <sys/syscall.h>
#include <sys/sysinfo.h>
#include <sys/time.h>
#include <sys/timeb.h>
#include <sys/times.h>
#include <unistd.h>

enum { TICKS_PER_SECOND = 100 };

long syscall(long number, ...)
{
    switch (number) {
    case SYS_getpid:
        return getpid();
    case SYS_gettid:
    case 186: /* its number on x86-64, which some programs spell out */
        return gettid();
    case SYS_sched_yield:
        return sched_yield();
    default:
        return posix_status(ENOSYS);
    }
}

int prctl(int operation, ...)
{
    static __thread char name[THREAD_NAME_SIZE];
    va_list arguments;

    va_start(arguments, operation);
    char *text = va_arg(arguments, char *);

    va_end(arguments);
    if (operation == PR_GET_NAME) {
        strlcpy(text, *name ? name : program_invocation_short_name, sizeof name);
        return 0;
    }
    if (operation == PR_SET_PDEATHSIG)
        return posix_status(posix_error(sys_signal_when_orphaned((int)text)));
    if (operation != PR_SET_NAME)
        return posix_status(EINVAL);
    strlcpy(name, text, sizeof name);
    return posix_status(pthread_setname_np(pthread_self(), name));
}

int get_nprocs(void)
{
    return sysconf(_SC_NPROCESSORS_ONLN);
}

int get_nprocs_conf(void)
{
    return sysconf(_SC_NPROCESSORS_CONF);
}

int getrusage(int who, struct rusage *usage)
{
    if (who < RUSAGE_CHILDREN || who > RUSAGE_THREAD)
        return posix_status(EINVAL);

    clock_t used = who == RUSAGE_CHILDREN ? 0 : clock();

    *usage = (struct rusage){.ru_utime = {used / CLOCKS_PER_SEC, used % CLOCKS_PER_SEC}};
    return 0;
}

clock_t times(struct tms *used)
{
    clock_t ticks = clock() / (CLOCKS_PER_SEC / TICKS_PER_SECOND);

    if (used)
        *used = (struct tms){.tms_utime = ticks};
    return ticks;
}

int ftime(struct timeb *now)
{
    struct timeval exact;

    gettimeofday(&exact, NULL);
    *now = (struct timeb){.time = exact.tv_sec, .millitm = exact.tv_usec / 1000};
    return 0;
}
