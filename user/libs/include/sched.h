/* SCHED_OTHER is the kernel's default priority, and those of SCHED_RR lie above it. Threads of one
 * priority always take turns, so asking for SCHED_FIFO gives ENOTSUP. */
#pragma once

#include <time.h>

#define SCHED_OTHER 0
#define SCHED_FIFO  1
#define SCHED_RR    2

struct sched_param {
    int sched_priority;
};

int sched_yield(void);
int sched_get_priority_min(int);
int sched_get_priority_max(int);
