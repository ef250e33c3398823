/* A cyclic barrier counts its rounds, so that a waiter can tell that its own is over. While nobody
 * waits, that count decides nothing. It is erased then, or an endless program that uses a barrier
 * would never come back to a state. */
#include <barrier.h>
#include <report.h>
#include <state.h>

static bool is_on(void)
{
    return reduction_holds(RULE_ERASES);
}

static void erase_round(const struct act *act)
{
    const sync_object_t *whole = outermost(act->object);
    barrier_t *barrier = (barrier_t *)whole;

    if (whole && whole->type == &barrier_type && barrier->kind == BARRIER_CYCLIC &&
        barrier->arrived == 0 && barrier->leaving == 0)
        barrier->round = 0;
}
ON(ACT_EVENT, erase_round, .is_wanted = is_on);
