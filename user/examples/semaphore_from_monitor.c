/* A semaphore built from a Hoare monitor. With monitor_from_semaphores.c, it shows that each can do
 * whatever the other can. */
#include <assert.h>
#include <monitor.h>
#include <stdio.h>
#include <thread.h>

/* Invariant: value >= 0. */
struct permits {
    monitor_t monitor; /* guards `value` */
    int value;
};

enum { POSITIVE /* value > 0 */, PERMITS_CONDITIONS };

static bool never_negative(void *state)
{
    const struct permits *permits = state;

    return permits->value >= 0;
}

static int permits_init(struct permits *permits, int value)
{
    int result = monitor_init(&permits->monitor, PERMITS_CONDITIONS);

    permits->value = value;
    monitor_set_invariant(&permits->monitor, never_negative, permits);
    return result;
}

static void permits_down(struct permits *permits)
{
    monitor_enter(&permits->monitor);
    if (permits->value == 0) /* `if` is enough: nobody can get in between the signal and us */
        cond_wait(&permits->monitor.cv[POSITIVE]);
    permits->value--;
    monitor_leave(&permits->monitor);
}

static void permits_up(struct permits *permits)
{
    monitor_enter(&permits->monitor);
    permits->value++;
    cond_signal(&permits->monitor.cv[POSITIVE]);
    monitor_leave(&permits->monitor);
}

/* The trial: borrowers share fewer permits than they would like. */

enum { PERMITS = 2, BORROWERS = 5, ROUNDS = 20 };

static struct permits pool;
static int borrowed;

static int borrower(void *unused)
{
    (void)unused;
    for (int round = 0; round < ROUNDS; round++) {
        permits_down(&pool);
        int now = __atomic_add_fetch(&borrowed, 1, __ATOMIC_SEQ_CST);
        assert(now <= PERMITS);
        thread_yield();
        __atomic_sub_fetch(&borrowed, 1, __ATOMIC_SEQ_CST);
        permits_up(&pool);
    }
    return 0;
}

int main(void)
{
    int borrowers[BORROWERS];

    assert(permits_init(&pool, PERMITS) == 0);
    for (int i = 0; i < BORROWERS; i++)
        borrowers[i] = thread_create(borrower, NULL);
    for (int i = 0; i < BORROWERS; i++)
        assert(thread_join(borrowers[i], NULL) == 0);
    assert(pool.value == PERMITS);
    cprintf("%d loans, and never more than %d at once\n", BORROWERS * ROUNDS, PERMITS);
    return sync_destroy(&pool);
}
