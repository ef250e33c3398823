#pragma once

/* Goes in the body of a spin loop: the caller can do nothing until another thread has acted.
 * It rests the CPU, and tells the explorer to run somebody else. */
#ifdef EXPLORE
void cpu_relax(void);
#else
static inline void cpu_relax(void)
{
    __asm__ volatile("pause" : : : "memory");
}
#endif
