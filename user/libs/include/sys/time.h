#pragma once

#include <sys/select.h>
#include <time.h>

#define ITIMER_REAL    0
#define ITIMER_VIRTUAL 1
#define ITIMER_PROF    2

struct timezone {
    int tz_minuteswest, tz_dsttime;
};

struct itimerval {
    struct timeval it_interval, it_value;
};

int gettimeofday(struct timeval *, void *);
int getitimer(int, struct itimerval *);
int setitimer(int, const struct itimerval *, struct itimerval *);

#ifdef __USE_MISC
#define timerisset(time)           ((time)->tv_sec != 0 || (time)->tv_usec != 0)
#define timerclear(time)           ((time)->tv_sec = (time)->tv_usec = 0)
#define timeradd(a, b, sum)        __timer_store(sum, __microseconds(a) + __microseconds(b))
#define timersub(a, b, difference) __timer_store(difference, __microseconds(a) - __microseconds(b))
#define timercmp(a, b, relation)   (__microseconds(a) relation __microseconds(b))

#define __microseconds(time) ((time)->tv_sec * 1000000LL + (time)->tv_usec)
#define __timer_store(time, microseconds)                                                          \
    do {                                                                                           \
        long long __all = microseconds, __part = (__all % 1000000 + 1000000) % 1000000;            \
        (time)->tv_sec = (__all - __part) / 1000000;                                               \
        (time)->tv_usec = __part;                                                                  \
    } while (0)
#endif
