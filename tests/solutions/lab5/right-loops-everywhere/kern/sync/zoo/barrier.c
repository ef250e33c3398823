#include <barrier.h>

#include <brief.h>
#include <object.h>
#include <thread.h>

static bool barrier_in_use(void *object)
{
    barrier_t *barrier = object;

    monitor_enter(&barrier->monitor);
    if (barrier->leaving > 0)
        cond_wait_timed(&barrier->cv[BARRIER_ALL_LEFT],
                        (timeout_t){.deadline = TIME_NEVER, .flags = WAIT_UNKILLABLE});
    monitor_leave(&barrier->monitor);
    return brief_in_use(barrier);
}

const struct sync_type barrier_type = {
    .name = "barrier",
    .size = sizeof(barrier_t),
    .in_use = barrier_in_use,
};

int barrier_init(barrier_t *barrier, int parties, enum barrier_kind kind)
{
    *barrier = (barrier_t){.kind = kind, .parties = parties};
    monitor_init_brief(&barrier->monitor, &barrier_type, SIGNAL_URGENT, barrier->cv,
                       BARRIER_CONDITIONS);
    if (parties < 1)
        return sync_misuse(barrier, -E_INVAL, "made a barrier for fewer than one thread");
    if ((unsigned)kind >= BARRIER_KIND_COUNT)
        return sync_misuse(barrier, -E_INVAL, "made a barrier of an unknown kind");
    return 0;
}

int barrier_wait(barrier_t *barrier, timeout_t timeout)
{
    int result = 0;
    monitor_enter(&barrier->monitor);
    uint64_t round = barrier->kind == BARRIER_ONE_SHOT ? 0 : barrier->round;
    if (barrier->round == round && ++barrier->arrived == barrier->parties) {
        barrier->arrived = 0;
        barrier->round++;
        brief_signal_all(&barrier->cv[BARRIER_ROUND_OVER]);
        monitor_leave(&barrier->monitor);
        return BARRIER_LAST;
    }
    while (result == 0 && barrier->round == round)
        result = cond_wait_timed(&barrier->cv[BARRIER_ROUND_OVER], timeout);
    if (barrier->round == round)
        barrier->arrived--;
    else
        result = 0;
    monitor_leave(&barrier->monitor);
    return result;
}
