#include <cpu.h>

struct cpu all_cpus[CPUS_MAX];
int cpu_count = 1;
