/* Turning interrupts off, as ucore spells it. The two calls nest, and `flag` is not needed.
 *
 * This stops preemption on the caller's own CPU. It is not a lock: other CPUs run on. */
#pragma once

#include <cpu.h>
#include <explore_hooks.h>

#define local_intr_save(flag)                                                                      \
    do {                                                                                           \
        explore_lock(&all_cpus);                                                                   \
        (flag) = interrupts_off() == 0;                                                            \
        interrupts_hold(OFF_FOR_INTR_SAVE);                                                        \
    } while (0)

#define local_intr_restore(flag)                                                                   \
    do {                                                                                           \
        (void)(flag);                                                                              \
        explore_unlock(&all_cpus);                                                                 \
        interrupts_release(OFF_FOR_INTR_SAVE);                                                     \
    } while (0)
