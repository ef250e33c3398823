/* A spinlock in one variable. */
/* Built with: scenes/booth.c */
#include "scenes/booth.h"

#include <relax.h>

static volatile bool locked;

void acquire(void)
{
    while (locked)
        cpu_relax();
    locked = true;
}

void release(void)
{
    locked = false;
}
