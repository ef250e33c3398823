/* Any thread may run on any CPU. So the only set that can be granted is one with all of them in it,
 * which on one CPU is every set that Linux would grant. */
#define _GNU_SOURCE
#include <posix/posix.h>
#include <system_calls.h>

static cpu_set_t every_cpu(void)
{
    struct usage usage;

    sys_usage((uintptr_t)&usage);
    return (cpu_set_t){(1ULL << usage.cpus) - 1};
}

int __sched_cpucount(const cpu_set_t *set)
{
    int count = 0;

    for (int cpu = 0; cpu < CPU_SETSIZE; cpu++)
        count += CPU_ISSET(cpu, set);
    return count;
}

int pthread_getaffinity_np(pthread_t thread UNUSED, size_t size UNUSED, cpu_set_t *set)
{
    explore_caveat("the program asked how many CPUs there are, and was told of only one");
    *set = every_cpu();
    return 0;
}

int pthread_setaffinity_np(pthread_t thread UNUSED, size_t size UNUSED, const cpu_set_t *set)
{
    unsigned long long all = every_cpu().__bits, wanted = set->__bits & all;

    if (wanted == all)
        return 0;
    explore_caveat("the program asked for a CPU that was not there");
    return wanted == 0 ? EINVAL : ENOTSUP;
}

int pthread_attr_setaffinity_np(pthread_attr_t *attributes UNUSED, size_t size,
                                const cpu_set_t *set)
{
    return pthread_setaffinity_np(0, size, set);
}

int sched_getaffinity(pid_t id, size_t size, cpu_set_t *set)
{
    return posix_status(pthread_getaffinity_np(id, size, set));
}

int sched_setaffinity(pid_t id, size_t size, const cpu_set_t *set)
{
    return posix_status(pthread_setaffinity_np(id, size, set));
}

int sched_getcpu(void)
{
    return every_cpu().__bits == 1 ? 0 : posix_status(ENOSYS);
}
