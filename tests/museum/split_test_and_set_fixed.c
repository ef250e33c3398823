/* The test and the set are one atomic step, so only one thread can find the lock free. */
/* Built with: scenes/booth.c */
#include "scenes/booth.h"

#include <relax.h>
#include <stdatomic.h>

static _Atomic bool locked;

void acquire(void)
{
    while (atomic_exchange(&locked, true))
        cpu_relax();
}

void release(void)
{
    locked = false;
}
