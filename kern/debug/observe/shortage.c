#include <cpu.h>
#include <shortage.h>
#include <tcb.h>
#include <trap.h>

static int countdown; /* atomic */

bool shortage_plan(int nth)
{
    return __atomic_exchange_n(&countdown, nth, __ATOMIC_RELAXED) > 0;
}

bool shortage_strikes(void)
{
    if (likely(countdown <= 0))
        return false;
    /* A page fault is left out, since it has nobody to give an error to. */
    if (current->space && current->frame->vector == VECTOR_PAGE_FAULT)
        return false;
    return __atomic_sub_fetch(&countdown, 1, __ATOMIC_RELAXED) == 0;
}
