/* The fence waits until both stores have reached memory, so no load can overtake them. */
/* Built with: scenes/pair.c */
#include "scenes/pair.h"

#include <relax.h>
#include <stdatomic.h>

static atomic_int wants[2], gives_way;

void acquire(int self)
{
    atomic_store_explicit(&wants[self], 1, memory_order_release);
    atomic_store_explicit(&gives_way, self, memory_order_release);
    atomic_thread_fence(memory_order_seq_cst);
    while (atomic_load_explicit(&wants[1 - self], memory_order_acquire) &&
           atomic_load_explicit(&gives_way, memory_order_acquire) == self)
        cpu_relax();
}

void release(int self)
{
    atomic_store_explicit(&wants[self], 0, memory_order_release);
}
