/* Peterson's lock for two threads, with stores that release and loads that acquire. */
/* Built with: scenes/pair.c */
#include "scenes/pair.h"

#include <relax.h>
#include <stdatomic.h>

static atomic_int wants[2], gives_way;

void acquire(int self)
{
    atomic_store_explicit(&wants[self], 1, memory_order_release);
    atomic_store_explicit(&gives_way, self, memory_order_release);
    while (atomic_load_explicit(&wants[1 - self], memory_order_acquire) &&
           atomic_load_explicit(&gives_way, memory_order_acquire) == self)
        cpu_relax();
}

void release(int self)
{
    atomic_store_explicit(&wants[self], 0, memory_order_release);
}
