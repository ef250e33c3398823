/* What a process has used, and its limits. All but getrusage are declared only. */
#pragma once

#include <sys/timespec.h>

typedef unsigned long rlim_t;

enum { RUSAGE_CHILDREN = -1, RUSAGE_SELF, RUSAGE_THREAD };
enum { RLIMIT_CPU, RLIMIT_FSIZE, RLIMIT_DATA, RLIMIT_STACK, RLIMIT_CORE, RLIMIT_RSS, RLIMIT_NPROC };
enum { RLIMIT_NOFILE = 7, RLIMIT_MEMLOCK, RLIMIT_AS };
enum { PRIO_PROCESS, PRIO_PGRP, PRIO_USER };
#define RLIM_INFINITY  (~0UL)
#define RLIM_SAVED_CUR RLIM_INFINITY
#define RLIM_SAVED_MAX RLIM_INFINITY

struct rlimit {
    rlim_t rlim_cur, rlim_max;
};

struct rusage {
    struct timeval ru_utime, ru_stime;
    long ru_maxrss, ru_ixrss, ru_idrss, ru_isrss, ru_minflt, ru_majflt, ru_nswap, ru_inblock;
    long ru_oublock, ru_msgsnd, ru_msgrcv, ru_nsignals, ru_nvcsw, ru_nivcsw;
};

/* ru_utime is what `clock` gives. The kernel counts none of the rest, which are 0. */
int getrusage(int, struct rusage *);

int getrlimit(int, struct rlimit *);
int setrlimit(int, const struct rlimit *);
int getpriority(int, id_t);
int setpriority(int, id_t, int);
