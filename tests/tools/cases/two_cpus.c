/* Kernel code that is right on one CPU. The arguments are as in cases.h. */
#include <assert.h>
#include <sem.h>
#include <spinlock.h>
#include <string.h>
#include <sync.h>
#include <thread.h>

bool mended;
spinlock_t guard;
semaphore_t bell;
int sold, permits, sleepers;

int sell(void *unused)
{
    bool were_on;

    local_intr_save(were_on);
    if (mended)
        spin_lock(&guard);
    sold++;
    if (mended)
        spin_unlock(&guard);
    local_intr_restore(were_on);
    return 0;
}

/* Each variable is atomic, so there is no race to give this one away. */
int give_or_take(void *side)
{
    bool were_on, must_sleep = false;

    local_intr_save(were_on);
    if (mended)
        spin_lock(&guard);
    if (side && __atomic_load_n(&sleepers, __ATOMIC_SEQ_CST))
        up(&bell);
    else if (side)
        __atomic_store_n(&permits, 1, __ATOMIC_SEQ_CST);
    else if ((must_sleep = !__atomic_load_n(&permits, __ATOMIC_SEQ_CST)))
        __atomic_store_n(&sleepers, 1, __ATOMIC_SEQ_CST);
    if (mended)
        spin_unlock(&guard);
    local_intr_restore(were_on);
    return must_sleep ? down(&bell) : 0;
}

spinlock_t tills[2];

int sell_at_own_till(void *side)
{
    spinlock_t *till = &tills[side && !mended];

    spin_lock(till);
    __atomic_store_n(&sold, __atomic_load_n(&sold, __ATOMIC_SEQ_CST) + 1, __ATOMIC_SEQ_CST);
    spin_unlock(till);
    return 0;
}

int main(int argc, char **argv)
{
    int (*body)(void *) = strcmp(argv[1], "interrupts_off_as_a_lock") == 0 ? sell
                          : strcmp(argv[1], "two_spinlocks") == 0          ? sell_at_own_till
                                                                           : give_or_take;

    mended = argc > 2;
    sem_init(&bell, 0);
    int first = thread_create(body, NULL), second = thread_create(body, &first);
    thread_join(first, NULL);
    thread_join(second, NULL);
    assert(body == give_or_take || sold == 2);
    return 0;
}
