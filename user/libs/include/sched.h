/* SCHED_OTHER is the kernel's default priority, and those of SCHED_FIFO and SCHED_RR lie above it.
 */
#pragma once

#include <time.h>

#define SCHED_OTHER 0
#define SCHED_FIFO  1
#define SCHED_RR    2

int sched_yield(void);
int sched_get_priority_min(int);
int sched_get_priority_max(int);
int sched_setscheduler(pid_t, int, const struct sched_param *);
int sched_getscheduler(pid_t);
int sched_setparam(pid_t, const struct sched_param *);
int sched_getparam(pid_t, struct sched_param *);
int sched_rr_get_interval(pid_t, struct timespec *);

#ifdef __USE_GNU
#define CPU_SETSIZE 64

typedef struct {
    unsigned long long __bits;
} cpu_set_t;

#define __CPU_BIT(cpu)      ((unsigned long long)((unsigned)(cpu) < CPU_SETSIZE) << (63 & (cpu)))
#define CPU_ZERO(set)       ((void)((set)->__bits = 0))
#define CPU_SET(cpu, set)   ((void)((set)->__bits |= __CPU_BIT(cpu)))
#define CPU_CLR(cpu, set)   ((void)((set)->__bits &= ~__CPU_BIT(cpu)))
#define CPU_ISSET(cpu, set) (((set)->__bits & __CPU_BIT(cpu)) != 0)
#define CPU_COUNT(set)      __sched_cpucount(set)

int __sched_cpucount(const cpu_set_t *);
int sched_getaffinity(pid_t, size_t, cpu_set_t *);
int sched_setaffinity(pid_t, size_t, const cpu_set_t *);
int sched_getcpu(void);
#endif
